#include "protocol/methods/discof/group/push/board.hpp"

#include <algorithm>
#include <cassert>
#include <ranges>
#include <tuple>

namespace fleetpact::discof::push {

Board::Board(const GroupProblem& problem, const PushLimits& limits)
    : problem_(problem), left_(limits), squares_(problem.graph.size()) {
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

void Board::set_access(std::span<const Vertex> cells, Access access) {
  spend(cells.size());
  for (const Vertex cell : cells) square(cell).access = access;
}

FewVertices Board::exits(Vertex cell) const {
  FewVertices found;
  for (const Vertex next : graph().neighbours(cell)) {
    if (is_in_reach(next)) found.push_back(next);
  }
  return found;
}

void Board::put(int member, Vertex cell) {
  assert(is_vacant(cell) && graph().least_steps(at(member), cell) == 1);
  square(at(member)).occupant = kNobody;
  square(cell).occupant = member;
  cells_[member] = cell;
}

void Board::move(int member, Vertex to) {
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

void Board::visit_from(Vertex cell, Vertex came_from, int cost) {
  spend(1);
  Square& visited = square(cell);
  visited.search = search_;
  visited.came_from = came_from;
  visited.cost = cost;
}

std::optional<Vertex> Board::flood(std::span<const Vertex> sources,
                                   const std::function<Flow(Vertex)>& visit) {
  ++search_;
  queue_.assign(sources.begin(), sources.end());
  for (const Vertex source : sources) visit_from(source, source, 0);
  for (std::size_t at = 0; at < queue_.size(); ++at) {
    const Vertex cell = queue_[at];
    const Flow flow = visit(cell);
    if (flow == Flow::stop) return cell;
    if (flow == Flow::skip) continue;
    for (const Vertex next : graph().neighbours(cell)) {
      if (!is_in_reach(next) || square(next).search == search_) continue;
      visit_from(next, cell, depth(cell) + 1);
      queue_.push_back(next);
    }
  }
  return std::nullopt;
}

Path Board::trail(Vertex cell) const {
  Path path{cell};
  while (true) {
    const Vertex before = squares_[graph().index(path.back())].came_from;
    if (before == path.back()) return path;
    path.push_back(before);
  }
}

// On a grid it is mostly enough to walk straight there.
std::optional<int> Board::measure(Vertex from, Vertex to, int limit) {
  const Grid* cells = graph().grid();
  const auto is_way = [&](Vertex cell) {
    return cells != nullptr && (cell == to || (cells->is_free(cell) && is_in_reach(cell)));
  };
  Vertex cell = from;
  while (cell != to) {
    const Vertex across{cell.x + (to.x > cell.x ? 1 : -1), cell.y};
    const Vertex along{cell.x, cell.y + (to.y > cell.y ? 1 : -1)};
    if (cell.x != to.x && is_way(across)) {
      cell = across;
    } else if (cell.y != to.y && is_way(along)) {
      cell = along;
    } else {
      const Path path = route(from, to, limit);
      return path.empty() ? std::nullopt : std::optional(static_cast<int>(path.size()) - 1);
    }
  }
  spend(graph().least_steps(from, to));
  return graph().least_steps(from, to);
}

// A* from the far end, so that the trail runs the right way.
Path Board::route(Vertex from, Vertex to, int limit, const std::function<int(Vertex)>& toll) {
  const auto later = [](const Lead& a, const Lead& b) {
    return std::tie(a.estimate, b.cost, a.cell) > std::tie(b.estimate, a.cost, b.cell);
  };
  ++search_;
  visit_from(to, to, 0);
  leads_.assign(1, {graph().least_steps(from, to), 0, to});
  while (!leads_.empty()) {
    std::ranges::pop_heap(leads_, later);
    const Lead lead = leads_.back();
    leads_.pop_back();
    if (lead.cell == from) return trail(from);
    if (lead.cost > square(lead.cell).cost) continue;
    const int cost = lead.cost + 1 + (toll ? toll(lead.cell) : 0);
    for (const Vertex next : graph().neighbours(lead.cell)) {
      const int estimate = cost + graph().least_steps(from, next);
      if (estimate > limit || (next != from && !is_in_reach(next))) continue;
      if (square(next).search == search_ && square(next).cost <= cost) continue;
      visit_from(next, lead.cell, cost);
      leads_.push_back({estimate, cost, next});
      std::ranges::push_heap(leads_, later);
    }
  }
  return {};
}

}  // namespace fleetpact::discof::push
