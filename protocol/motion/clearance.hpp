// How far apart planners keep the paths of two bodies.
#pragma once

#include "geometry/plane/shape.hpp"
#include "protocol/safety/plane_guard.hpp"

namespace fleetpact {

/// Between ticks a body goes straight, and so cuts the corners of its path. A Follower keeps its outline
/// within this distance of what the path sweeps.
inline double stray_of(const Shape& shape) { return 0.04 * shape.reach(); }

/// The gap at which neither cutting a corner nor the safety guard brings two bodies to a stop. `least` is
/// that between straight paths, which a body keeps to exactly.
inline double clearance_between(const Shape& a, const Shape& b, double least) {
  return least + stray_of(a) + stray_of(b);
}

}  // namespace fleetpact
