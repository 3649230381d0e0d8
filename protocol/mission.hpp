#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geometry/pose.hpp"
#include "protocol/ids.hpp"

namespace fleetpact {

/// A body's outline and limits. On a grid every body fills one cell and takes one step a tick.
struct Body {
  double radius = 0.3;
  double speed = 1.0;
  std::optional<double> accel;  ///< Without it the body starts and stops at once.

  friend bool operator==(const Body&, const Body&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.radius, self.speed, self.accel); }
};

/// What a robot is and what it is asked to do. This much survives a crash.
struct Mission {
  std::string name;
  Body body;
  Pose start;
  std::vector<Point> goals;  ///< In order, with trips spelt out. An idle robot has none.
  Tick depart;               ///< When the first goal is posted.

  friend bool operator==(const Mission&, const Mission&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.name, self.body, self.start, self.goals, self.depart);
  }
};

}  // namespace fleetpact
