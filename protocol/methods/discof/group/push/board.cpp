#include "protocol/methods/discof/group/push/board.hpp"

#include <algorithm>
#include <cassert>
#include <ranges>
#include <tuple>

namespace fleetpact::discof::push {
namespace {

constexpr std::int8_t kWays = kDirections.size();

}  // namespace

Board::Board(const GroupProblem& problem, const PushLimits& limits)
    : problem_(problem), left_(limits), squares_(problem.grid.area()) {
  for (const Member& member : problem.members) {
    square(member.start).occupant = size();
    if (member.goal) square(*member.goal).owner = size();
    cells_.push_back(member.start);
  }
}

int Board::first_astray() const {
  for (int member = 0; member < size(); ++member) {
    if (is_astray(member)) return member;
  }
  return kNobody;
}

void Board::set_access(std::span<const Cell> cells, Access access) {
  spend(cells.size());
  for (const Cell cell : cells) square(cell).access = access;
}

FewCells Board::exits(Cell cell) const {
  FewCells found;
  for (const Cell next : grid().neighbours(cell)) {
    if (is_in_reach(next)) found.push_back(next);
  }
  return found;
}

void Board::put(int member, Cell cell) {
  assert(is_vacant(cell) && manhattan(at(member), cell) == 1);
  square(at(member)).occupant = kNobody;
  square(cell).occupant = member;
  cells_[member] = cell;
}

void Board::move(int member, Cell to) {
  if (left_.moves == 0) throw GiveUp{};
  --left_.moves;
  step_.push_back({member, at(member), to});
  put(member, to);
}

void Board::end_step() {
  if (!step_.empty()) history_.push_back(std::exchange(step_, {}));
}

void Board::take_back(std::size_t steps) {
  for (; history_.size() > steps; history_.pop_back()) {
    const std::vector<Hop>& step = history_.back();
    for (const Hop& hop : std::views::reverse(step)) put(hop.member, hop.from);
    left_.moves += step.size();
  }
}

void Board::spend(std::uint64_t work) {
  if (left_.budget < work) throw GiveUp{};
  left_.budget -= work;
}

void Board::visit_from(Cell cell, std::int8_t came_by, int cost) {
  spend(1);
  Square& visited = square(cell);
  visited.search = search_;
  visited.came_by = came_by;
  visited.cost = cost;
}

std::optional<Cell> Board::flood(std::span<const Cell> sources, const std::function<Flow(Cell)>& visit) {
  ++search_;
  queue_.assign(sources.begin(), sources.end());
  for (const Cell source : sources) visit_from(source, kSource, 0);
  for (std::size_t at = 0; at < queue_.size(); ++at) {
    const Cell cell = queue_[at];
    const Flow flow = visit(cell);
    if (flow == Flow::stop) return cell;
    if (flow == Flow::skip) continue;
    for (std::int8_t way = 0; way < kWays; ++way) {
      const Cell next = cell + kDirections[way];
      if (!grid().is_free(next) || !is_in_reach(next) || square(next).search == search_) continue;
      visit_from(next, way, depth(cell) + 1);
      queue_.push_back(next);
    }
  }
  return std::nullopt;
}

Path Board::trail(Cell cell) const {
  Path path{cell};
  while (true) {
    const std::int8_t way = squares_[grid().index(path.back())].came_by;
    if (way == kSource) return path;
    path.push_back(path.back() - kDirections[way]);
  }
}

// Mostly it is enough to walk straight there.
std::optional<int> Board::measure(Cell from, Cell to, int limit) {
  const auto is_way = [&](Cell cell) { return cell == to || (grid().is_free(cell) && is_in_reach(cell)); };
  Cell cell = from;
  while (cell != to) {
    const Cell across{cell.x + (to.x > cell.x ? 1 : -1), cell.y};
    const Cell along{cell.x, cell.y + (to.y > cell.y ? 1 : -1)};
    if (cell.x != to.x && is_way(across)) {
      cell = across;
    } else if (cell.y != to.y && is_way(along)) {
      cell = along;
    } else {
      const Path path = route(from, to, limit);
      return path.empty() ? std::nullopt : std::optional(static_cast<int>(path.size()) - 1);
    }
  }
  spend(manhattan(from, to));
  return manhattan(from, to);
}

// A* from the far end, so that the trail runs the right way.
Path Board::route(Cell from, Cell to, int limit, const std::function<int(Cell)>& toll) {
  const auto later = [](const Lead& a, const Lead& b) {
    return std::tie(a.estimate, b.cost, a.cell) > std::tie(b.estimate, a.cost, b.cell);
  };
  ++search_;
  visit_from(to, kSource, 0);
  leads_.assign(1, {manhattan(from, to), 0, to});
  while (!leads_.empty()) {
    std::ranges::pop_heap(leads_, later);
    const Lead lead = leads_.back();
    leads_.pop_back();
    if (lead.cell == from) return trail(from);
    if (lead.cost > square(lead.cell).cost) continue;
    const int cost = lead.cost + 1 + (toll ? toll(lead.cell) : 0);
    for (std::int8_t way = 0; way < kWays; ++way) {
      const Cell next = lead.cell + kDirections[way];
      const int estimate = cost + manhattan(from, next);
      if (estimate > limit || !grid().is_free(next) || (next != from && !is_in_reach(next))) continue;
      if (square(next).search == search_ && square(next).cost <= cost) continue;
      visit_from(next, way, cost);
      leads_.push_back({estimate, cost, next});
      std::ranges::push_heap(leads_, later);
    }
  }
  return {};
}

}  // namespace fleetpact::discof::push
