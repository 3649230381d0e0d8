// What a robot puts to its arbiter in each tick, and what it gets back.
#pragma once

#include <optional>
#include <vector>

#include "protocol/core/mind.hpp"
#include "protocol/safety/sighting.hpp"

namespace fleetpact::discof {

struct Goal {
  Cell cell;
  bool hold = true;  ///< Whether the robot has to stay there, or only to touch it.

  friend bool operator==(const Goal&, const Goal&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.cell, self.hold); }
};

struct Report {
  Cell cell;
  std::optional<Goal> goal;
  bool can_move = true;
  std::uint32_t salt = 0;  ///< The robot's own lot, for breaking ties.
  std::vector<Sighting> bodies;

  static auto fields(auto& self, auto&& visit) {
    return visit(self.cell, self.goal, self.can_move, self.salt, self.bodies);
  }
};

struct Ruling {
  std::optional<Cell> step;        ///< A cell that the robot holds, and must move to.
  std::optional<Outlook> outlook;  ///< Empty while it is hopeful.

  static auto fields(auto& self, auto&& visit) { return visit(self.step, self.outlook); }
};

}  // namespace fleetpact::discof
