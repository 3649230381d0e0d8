#include "runtime/sim/world/grid_world.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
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
      free_(grid_.width(), grid_.height()),
      occupied_(free_),
      steps_(grid_) {
  for (int y = 0; y < grid_.height(); ++y) {
    for (int x = 0; x < grid_.width(); ++x) free_.set({x, y}, grid_.is_free({x, y}));
  }
}

void GridWorld::move(RobotId /*robot*/, const Command* command, BodyState& body) {
  const Pose to = command != nullptr ? command->to : body.pose;
  body.velocity = to.position - body.pose.position;
  body.pose = to;
}

void GridWorld::place(std::span<const BodyState> bodies) {
  for (const Cell cell : cells_) {
    if (!grid_.contains(cell)) continue;
    occupants_[grid_.index(cell)] = kVacant;
    occupied_.set(cell, false);
  }
  bodies_ = bodies;
  cells_.resize(bodies.size());
  for (std::uint32_t at = 0; at < bodies.size(); ++at) {
    const Cell cell = cells_[at] = cell_under(bodies[at].pose.position);
    if (!grid_.contains(cell) || occupant(cell) != kVacant) continue;
    occupants_[grid_.index(cell)] = RobotId{at};
    occupied_.set(cell, true);
  }
}

void GridWorld::in_range(RobotId robot, std::vector<RobotId>& found) const {
  const Cell here = cells_[index_of(robot)];
  if (grid_.contains(here)) range_ <= BitGrid::kReach ? flood_rows(here, found) : search_cells(here, found);
}

void GridWorld::flood_rows(Cell here, std::vector<RobotId>& found) const {
  // Rows 1 to 2λ + 1 are the square that λ steps can reach, and an empty one lies on either side.
  using Rows = std::array<std::uint64_t, (2 * BitGrid::kReach) + 3>;
  const int middle = range_ + 1;
  const Cell corner{here.x - range_, here.y - middle};
  Rows free;
  Rows reached;
  for (int row = 0; row <= 2 * middle; ++row) {
    free[row] = free_.stretch(corner + Cell{0, row});
    reached[row] = 0;
  }
  const std::uint64_t itself = reached[middle] = std::uint64_t{1} << range_;
  for (int steps = 1; steps <= range_; ++steps) {
    std::uint64_t above = 0;
    for (int row = middle - steps; row <= middle + steps; ++row) {
      const std::uint64_t before = reached[row];
      reached[row] |= (above | (before << 1U) | (before >> 1U) | reached[row + 1]) & free[row];
      above = before;
    }
  }
  reached[middle] ^= itself;
  for (int row = 1; row < 2 * middle; ++row) {
    for (auto bits = reached[row] & occupied_.stretch(corner + Cell{0, row}); bits != 0; bits &= bits - 1) {
      found.push_back(occupants_[grid_.index(corner + Cell{std::countr_zero(bits), row})]);
    }
  }
}

void GridWorld::search_cells(Cell here, std::vector<RobotId>& found) const {
  // A breadth-first search whose marks cover only the square that λ steps can reach.
  thread_local std::vector<std::uint8_t> marks;
  thread_local std::vector<Cell> cells;
  std::vector<std::uint8_t>& seen = marks;
  std::vector<Cell>& queue = cells;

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
