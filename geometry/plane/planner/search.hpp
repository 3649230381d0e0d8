#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "geometry/plane/planner/roadmap.hpp"

namespace fleetpact::planner {

/// A way that can be driven with a turn on the spot at every corner.
struct RoughWay {
  /// Where the body first turns. A polygon with no room to do so at its start drives straight there,
  /// forwards or backwards.
  Pose exit;
  std::vector<Point> corners;  ///< From the exit to the goal, with both.
};

/// A* over a roadmap. Each node that it visits takes one from `effort`, and at 0 it gives up.
std::optional<RoughWay> search(const Roadmap& roadmap, const FreeSpace& space, const PlanRequest& request,
                               std::int64_t& effort);

/// Whether cells that are closed to the body part its start from its goal.
bool proves_cut_off(const Roadmap& roadmap, const FreeSpace& space, const PlanRequest& request,
                    std::int64_t& effort);

}  // namespace fleetpact::planner
