#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "geometry/plane/shape.hpp"
#include "geometry/pose.hpp"
#include "protocol/core/ids.hpp"
#include "protocol/core/shape_codec.hpp"

namespace fleetpact {

/// In the plane, a goal is reached when a tick ends within this many metres of it.
inline constexpr double kGoalTolerance = 0.05;

/// A body's outline and limits. On a grid every body fills one cell and takes one step a tick.
struct Body {
  double radius = 0.3;
  double speed = 1.0;
  /// Bounds the change of the velocity vector. Without it the body starts and stops at once.
  std::optional<double> accel{};
  std::optional<Shape> footprint{};  ///< A polygon, which wins over `radius`.
  std::optional<double> sensing{};   ///< How far a range sensor sees, in metres from the outline.
  std::int64_t cycle = 1;            ///< Ticks from one look through that sensor to the next.

  Shape shape() const { return footprint ? *footprint : Shape::disc(radius); }
  double reach() const { return footprint ? footprint->reach() : radius; }
  double sight() const { return sensing.value_or(2); }

  friend bool operator==(const Body&, const Body&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.radius, self.speed, self.accel, self.footprint, self.sensing, self.cycle);
  }
};

/// The way or the trajectory that a robot has told others it will keep to.
struct Commitment {
  std::size_t leg = 0;          ///< The goal that it leads to, as a place in Mission::goals.
  std::vector<Pose> poses{};    ///< As in Path::poses.
  std::vector<double> times{};  ///< Of a trajectory, on its method's own clock.

  friend bool operator==(const Commitment&, const Commitment&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.leg, self.poses, self.times); }
};

/// What a robot is and what it is asked to do. This much survives a crash.
struct Mission {
  std::string name;
  Body body;
  Pose start;
  std::vector<Point> goals;  ///< In order, with trips spelt out. An idle robot has none.
  Tick depart;               ///< When the first goal is posted.
  /// The waypoints between the start and the first goal, a polyline that the robot never leaves. Any
  /// further goals are trips back and forth along it. Without a route the robot plans its own way.
  std::optional<std::vector<Point>> route{};
  /// The last Effects::commitment of the robot's former lives.
  std::optional<Commitment> commitment{};
  /// Another goal follows the last of `goals`, so the robot only has to touch that, and never arrives.
  bool endless = false;

  friend bool operator==(const Mission&, const Mission&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.name, self.body, self.start, self.goals, self.depart, self.route, self.commitment,
                 self.endless);
  }
};

}  // namespace fleetpact
