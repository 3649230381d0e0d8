#include "runtime/world/grid_world.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace fleetpact {
namespace {

/// Off the map for a point that is not the centre of a cell, as only a faulty mind asks for.
Cell cell_under(Point point) {
  constexpr double kFar = 1e9;
  const bool near = std::abs(point.x) < kFar && std::abs(point.y) < kFar;
  const Cell cell = near ? Cell{static_cast<int>(point.x), static_cast<int>(point.y)} : Cell{};
  return centre_of(cell) == point ? cell : Cell{-1, -1};
}

std::string in_words(Point point) { return fmt::format("({}, {})", point.x, point.y); }

bool is_step(Point from, Point to) {
  const Point step = to - from;
  return step == Point{} ||
         std::ranges::any_of(kDirections, [step](Cell direction) { return centre_of(direction) == step; });
}

}  // namespace

GridWorld::GridWorld(const Scenario& scenario)
    : grid_(*scenario.setting.map.grid),
      missions_(scenario.robots),
      range_(static_cast<int>(std::min(scenario.setting.range, static_cast<double>(grid_.area())))),
      occupants_(grid_.area(), kVacant),
      steps_(grid_) {}

void GridWorld::move(RobotId /*robot*/, const Command* command, BodyState& body) {
  const Pose to = command != nullptr ? command->to : body.pose;
  body.velocity = to.position - body.pose.position;
  body.pose = to;
}

void GridWorld::place(std::span<const BodyState> bodies) {
  for (const Cell cell : cells_) {
    if (grid_.contains(cell)) occupants_[grid_.index(cell)] = kVacant;
  }
  bodies_ = bodies;
  cells_.resize(bodies.size());
  for (std::uint32_t at = 0; at < bodies.size(); ++at) {
    const Cell cell = cells_[at] = cell_under(bodies[at].pose.position);
    if (grid_.contains(cell) && occupant(cell) == kVacant) occupants_[grid_.index(cell)] = RobotId{at};
  }
}

void GridWorld::in_range(RobotId robot, std::vector<RobotId>& found) const {
  // A breadth-first search whose marks cover only the square that λ steps can reach.
  thread_local std::vector<std::uint8_t> marks;
  thread_local std::vector<Cell> cells;
  std::vector<std::uint8_t>& seen = marks;
  std::vector<Cell>& queue = cells;

  const Cell here = cells_[index_of(robot)];
  if (!grid_.contains(here)) return;
  const Cell low{std::max(0, here.x - range_), std::max(0, here.y - range_)};
  const int width = std::min(grid_.width() - 1, here.x + range_) - low.x + 1;
  const int height = std::min(grid_.height() - 1, here.y + range_) - low.y + 1;
  seen.assign(static_cast<std::size_t>(width) * height, 0);
  const auto first_visit = [&](Cell cell) {
    return std::exchange(seen[((cell.y - low.y) * width) + cell.x - low.x], 1) == 0;
  };
  first_visit(here);
  queue.assign(1, here);
  std::size_t next = 0;
  for (int steps = 0; steps < range_ && next < queue.size(); ++steps) {
    for (const std::size_t end = queue.size(); next < end; ++next) {
      for (const Cell direction : kDirections) {
        const Cell cell = queue[next] + direction;
        if (!grid_.is_free(cell) || !first_visit(cell)) continue;
        queue.push_back(cell);
        if (const RobotId other = occupants_[grid_.index(cell)]; other != kVacant) found.push_back(other);
      }
    }
  }
}

std::vector<std::string> GridWorld::collisions(std::span<const BodyState> before) const {
  std::vector<std::string> found;
  for (std::uint32_t at = 0; at < bodies_.size(); ++at) {
    const RobotId robot{at};
    const Point from = before[at].pose.position;
    const Point to = bodies_[at].pose.position;
    if (!is_step(from, to)) {
      found.push_back(fmt::format("{} jumps from {} to {}", name(robot), in_words(from), in_words(to)));
    } else if (!grid_.is_free(cells_[at])) {
      found.push_back(fmt::format("{} hits the wall at {}", name(robot), in_words(to)));
    } else if (const RobotId first = occupant(cells_[at]); first != robot) {
      found.push_back(fmt::format("{} and {} are both in {}", name(first), name(robot), in_words(to)));
    } else if (const RobotId other = occupant(cell_under(from));
               other < robot && before[index_of(other)].pose.position == to) {
      found.push_back(
          fmt::format("{} and {} swap {} and {}", name(other), name(robot), in_words(to), in_words(from)));
    }
  }
  return found;
}

std::int64_t GridWorld::cost_alone(RobotId robot) {
  const Mission& mission = missions_[index_of(robot)];
  std::map<std::pair<Cell, Cell>, int> legs;  // A shuttle drives the same two again and again.
  std::int64_t cost = mission.goals.empty() ? 0 : mission.depart.value;
  Cell from = cell_at(mission.start.position);
  int least = 0;
  for (const Point goal : mission.goals) {
    const Cell to = cell_at(goal);
    const auto [leg, is_new] = legs.try_emplace({from, to});
    if (is_new) leg->second = steps_.between(from, to);
    cost += std::max(least, leg->second);
    from = to;
    least = 1;  // A tick counts for one goal at most.
  }
  return cost;
}

}  // namespace fleetpact
