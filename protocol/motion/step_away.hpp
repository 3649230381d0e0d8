#pragma once

#include <span>

#include "geometry/plane/floor_plan.hpp"
#include "geometry/plane/path.hpp"

namespace fleetpact {

/// With sensors that err, the safety guard lets a body slide along no other that is within sensing_margin()
/// of it, though a planner may have it do so. This is a straight step out of that margin, from which to plan
/// on. It is just `from` if none is needed, or none gains room.
Path step_away(const Shape& shape, const Pose& from, std::span<const Convex> others, const FloorPlan& floor,
               double sensor_error);

}  // namespace fleetpact
