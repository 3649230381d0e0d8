#pragma once

#include <span>
#include <vector>

#include "geometry/plane/floor_plan.hpp"
#include "protocol/core/echo.hpp"

namespace fleetpact {

/// A robot's body, as far as a range sensor can make it out.
struct Silhouette {
  RobotId robot{};
  const Shape& shape;
  Pose pose;
  Point velocity{};
};

/// Appends what `own` sees of the walls and of `others`, up to `range` from its outline.
void scan_surroundings(const Silhouette& own, double range, const FloorPlan& floor,
                       std::span<const Silhouette> others, std::vector<Echo>& scan);

}  // namespace fleetpact
