// How far apart planners keep the paths of two bodies.
#pragma once

#include "geometry/plane/shape.hpp"
#include "protocol/safety/plane_guard.hpp"

namespace fleetpact {

/// Between ticks a body goes straight, and so cuts the corners of its path. A Follower keeps its outline
/// within this distance of what the path sweeps.
inline double stray_of(const Shape& shape) { return 0.04 * shape.reach(); }

/// What planners add to every gap between two bodies, when a sensed position may be off by `sensor_error`.
/// The other body may seem that much nearer, the safety guard keeps as much clear of where it seems, and the
/// planner may itself know it only by sight.
inline double sensing_margin(double sensor_error) { return 3 * sensor_error; }

/// Whether two sightings may be of a body that has not moved.
inline bool is_same_place(Point a, Point b, double sensor_error) {
  return distance(a, b) <= 2 * sensor_error;
}

/// The gap at which neither cutting a corner nor the safety guard brings two bodies to a stop. `least` is
/// that between straight paths, which a body keeps to exactly.
inline double clearance_between(const Shape& a, const Shape& b, double least) {
  return least + stray_of(a) + stray_of(b);
}

}  // namespace fleetpact
