#include "protocol/jobs/dead_end.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "geometry/plane/vector.hpp"

namespace fleetpact::jobs {
namespace {

/// Half a wave would run round a loop for ever.
constexpr std::size_t kMostSteps = 1024;

/// The cells at one distance from some cell.
struct Wave {
  std::vector<Cell> front;
  std::vector<Cell> behind{};  ///< One step nearer. No two neighbours on a grid are at the same distance.

  void advance(const Grid& grid) {
    std::vector<Cell> next;
    next.reserve((2 * front.size()) + 2);
    for (const Cell here : front) {
      for (const Cell cell : grid.neighbours(here)) {
        if (std::ranges::count(behind, cell) + std::ranges::count(next, cell) == 0) next.push_back(cell);
      }
    }
    behind = std::exchange(front, std::move(next));
  }
};

/// Part of the way along an aisle, the wave runs both ways. One that ends blind is no way out.
void drop_blind_side(const Grid& grid, Cell origin, std::size_t narrow, Wave& wave) {
  const Point first = centre_of(wave.front.front()) - centre_of(origin);
  for (const bool side : {true, false}) {
    const auto is_there = [&](Cell cell) {
      return (dot(centre_of(cell) - centre_of(origin), first) > 0) == side;
    };
    Wave part = wave;
    std::erase_if(part.front, [&](Cell cell) { return !is_there(cell); });
    for (std::size_t steps = 0; steps < kMostSteps && !part.front.empty() && part.front.size() <= narrow;
         ++steps)
      part.advance(grid);
    if (part.front.empty()) std::erase_if(wave.front, is_there);
  }
}

}  // namespace

int dead_end_depth(const Grid& grid, Cell cell, std::size_t narrow, std::size_t room) {
  Wave wave{{cell}};
  int depth = 0;
  std::size_t beyond = 0;
  for (std::size_t steps = 0; steps < kMostSteps && !wave.front.empty() && beyond <= room; ++steps) {
    if (steps == narrow && wave.front.size() <= 2 * narrow) drop_blind_side(grid, cell, narrow, wave);
    const bool was_narrow = wave.front.size() <= narrow;
    wave.advance(grid);
    if (was_narrow && wave.front.size() > narrow) depth = static_cast<int>(steps);
    beyond = wave.front.size() <= narrow ? 0 : beyond + wave.front.size();
  }
  return depth;
}

}  // namespace fleetpact::jobs
