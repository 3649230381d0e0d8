#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "geometry/grid/cell.hpp"
#include "protocol/core/ids.hpp"

namespace fleetpact {

/// A body that a robot senses on a grid.
struct Sighting {
  RobotId robot{};
  Cell cell;

  friend bool operator==(const Sighting&, const Sighting&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.cell); }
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
