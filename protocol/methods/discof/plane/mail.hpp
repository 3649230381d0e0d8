// What DisCoF says off the grid.
#pragma once

#include "protocol/core/mind.hpp"
#include "protocol/methods/discof/plane/passing_order.hpp"

namespace fleetpact::discof::plane {

/// To the robots in range.
struct Announcement {
  Intent intent;
  std::vector<Advice> advice;  ///< For those that are to make way.
  std::vector<RobotId> asks;   ///< Those that are to announce themselves.

  static auto fields(auto& self, auto&& visit) { return visit(self.intent, self.advice, self.asks); }
};

/// A body in range, for a central arbiter that may not hear its robot.
struct Sighting {
  RobotId robot{};
  Point at;
  double reach = 0;

  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.at, self.reach); }
};

struct Report {
  Intent intent;
  std::vector<Sighting> bodies;

  static auto fields(auto& self, auto&& visit) { return visit(self.intent, self.bodies); }
};

struct Ruling {
  Passages passages;  ///< All that the report does not yet allow for.
  Clearance clearance;
  Forecast forecast;
  Outlook outlook;

  static auto fields(auto& self, auto&& visit) {
    return visit(self.passages, self.clearance, self.forecast, self.outlook);
  }
};

}  // namespace fleetpact::discof::plane
