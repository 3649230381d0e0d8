// A leg is a robot's way to one of its goals, and is named by that goal's place in Mission::goals.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "geometry/plane/planner.hpp"
#include "protocol/core/method.hpp"

namespace fleetpact {

/// The leg that a robot with goals is on. A goal counts as reached a little before the leg ends.
inline std::size_t current_leg(const Mission& mission, const Senses& senses) {
  return std::min(senses.goals_reached, mission.goals.size() - 1);
}

/// The corners of a robot's route, from its start to its first goal.
std::vector<Point> route_points(const Mission& mission);

/// One trip along a robot's route. It starts in the pose in which the one before ends. A polygon turns
/// round between trips if there is room, and otherwise makes the trips back in reverse.
Path route_path(const Mission& mission, std::size_t leg, const FloorPlan& plan);

/// A path that passes through `from` and ends at the leg's goal. With a route it is the whole trip, so
/// that the robot can back up, and `avoid` has no say. Otherwise Setting::planner plans it from `from`.
Plan plan_leg(const Setting& setting, const Mission& mission, std::size_t leg, const Pose& from,
              std::span<const Convex> avoid = {});

/// What to report when a plan with nothing to avoid was not found.
Outlook outlook_without(const Plan& plan, Tick now, const Map& map = {});

}  // namespace fleetpact
