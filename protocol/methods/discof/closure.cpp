#include "protocol/methods/discof/closure.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace fleetpact::discof {

std::vector<Cell> local_window(const Grid& grid, Cell centre, int range) {
  std::vector<Cell> window{centre};
  std::unordered_set<Cell> seen{centre};
  std::size_t done = 0;
  for (int steps = 0; steps < range && done < window.size(); ++steps) {
    for (const std::size_t ring_end = window.size(); done < ring_end; ++done) {
      for (const Cell next : grid.neighbours(window[done])) {
        if (seen.insert(next).second) window.push_back(next);
      }
    }
  }
  return window;
}

bool is_in_plain_sight(const Grid& grid, int range, Cell here, Cell cell) {
  if (manhattan(here, cell) > range) return false;
  while (here != cell) {
    const FewCells ways = grid.neighbours(here);
    const Cell* nearer =
        std::ranges::find_if(ways, [&](Cell next) { return manhattan(next, cell) < manhattan(here, cell); });
    if (nearer == ways.end()) return false;
    here = *nearer;
  }
  return true;
}

std::vector<std::size_t> outer_closure(const Grid& grid, std::span<const Cell> cells, std::size_t first,
                                       int range) {
  std::unordered_map<Cell, std::size_t> unreached;
  for (std::size_t at = 0; at < cells.size(); ++at) {
    if (at != first) unreached.emplace(cells[at], at);
  }
  std::vector<std::size_t> closure{first};
  for (std::size_t done = 0; done < closure.size() && !unreached.empty(); ++done) {
    for (const Cell cell : local_window(grid, cells[closure[done]], range)) {
      if (const auto reached = unreached.extract(cell)) closure.push_back(reached.mapped());
    }
  }
  return closure;
}

std::optional<int> predictable_conflict(const Path& a, const Path& b, int horizon) {
  const int step = a.first_meeting(b);
  return step <= horizon ? std::optional(step) : std::nullopt;
}

bool has_predictable_conflict(const Path& path, View others, int horizon) {
  return std::ranges::any_of(others, [&](const Intent* other) {
    return predictable_conflict(path, other->path, horizon).has_value();
  });
}

std::vector<const Intent*> inner_closure(const Intent& seed, View others, int horizon) {
  std::vector<const Intent*> closure{&seed};
  std::vector<const Intent*> outside(others.begin(), others.end());
  for (std::size_t done = 0; done < closure.size(); ++done) {
    const Path& path = closure[done]->path;
    std::erase_if(outside, [&](const Intent* other) {
      if (!predictable_conflict(path, other->path, horizon)) return false;
      closure.push_back(other);
      return true;
    });
  }
  if (closure.size() == 1) closure.clear();
  return closure;
}

}  // namespace fleetpact::discof
