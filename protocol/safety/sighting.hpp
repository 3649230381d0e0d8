#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "geometry/grid/cell.hpp"
#include "geometry/pose.hpp"
#include "protocol/core/ids.hpp"

namespace fleetpact {

/// A body that a robot senses on a grid.
struct Sighting {
  RobotId robot{};
  Cell cell;
  std::uint8_t last_step =
      0;  ///< 0 if it stood in the last tick, and otherwise 1 + the place in kDirections.

  static Sighting of(RobotId robot, const Pose& pose, Point velocity) {
    Sighting body{robot, cell_at(pose.position)};
    if (velocity == Point{}) return body;
    for (std::size_t turn = 0; turn < kDirections.size(); ++turn) {
      if (velocity == centre_of(kDirections[turn])) body.last_step = static_cast<std::uint8_t>(turn + 1);
    }
    return body;
  }
  /// Where it was a tick ago.
  Cell came_from() const {
    return last_step == 0 ? cell : cell - kDirections[(last_step - 1U) % kDirections.size()];
  }

  friend bool operator==(const Sighting&, const Sighting&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.cell, self.last_step); }
};

inline const Sighting* occupant_of(Cell cell, std::span<const Sighting> bodies) {
  const auto found = std::ranges::find(bodies, cell, &Sighting::cell);
  return found == bodies.end() ? nullptr : &*found;
}

inline const Sighting* sighting_of(RobotId robot, std::span<const Sighting> bodies) {
  const auto found = std::ranges::find(bodies, robot, &Sighting::robot);
  return found == bodies.end() ? nullptr : &*found;
}

inline std::vector<Cell> cells_of(std::span<const Sighting> bodies) {
  std::vector<Cell> cells(bodies.size());
  std::ranges::transform(bodies, cells.begin(), &Sighting::cell);
  return cells;
}

}  // namespace fleetpact
