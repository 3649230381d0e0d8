// Places where a robot can stand aside while others pass.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "geometry/plane/floor_plan.hpp"
#include "geometry/plane/path.hpp"

namespace fleetpact::rmtrack {

/// Whether a body that covers this much is out of the way.
using IsAside = std::function<bool(std::span<const Convex>)>;

/// A few, some way apart and the nearest first, that a flood from `start` reaches without crossing `avoid`.
std::vector<Point> refuges_on_floor(const FloorPlan& floor, const Shape& shape, Point start,
                                    std::span<const Convex> avoid, const IsAside& is_aside);

/// The arc lengths of a few, going from `start` towards `end`.
std::vector<double> refuges_on_route(const Path& route, const Shape& shape, double start, double end,
                                     const IsAside& is_aside);

}  // namespace fleetpact::rmtrack
