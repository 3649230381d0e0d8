// Whether robots fit a floor plan, and each other.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

#include "geometry/graph/lane_map.hpp"
#include "geometry/plane/floor_plan.hpp"
#include "protocol/core/mission.hpp"

namespace fleetpact {

/// Throws BadInput, with the bare problem, if a start, a goal or a route lies in a wall.
void check_against_walls(const Mission& robot, const FloorPlan& floor);

struct Clash {
  std::size_t robot = 0;  ///< The later of the two in the fleet.
  std::string problem;
};

/// Two robots that overlap at their starts or, if they hold them, at their last goals.
std::optional<Clash> first_clash(std::span<const Mission> fleet, const FloorPlan& floor, bool hold_goals);

/// The same for two robots that start in one zone, or with `hold_goals` end in one.
std::optional<Clash> first_clash_in_a_zone(std::span<const Mission> fleet, const LaneMap& lanes,
                                           bool hold_goals);

}  // namespace fleetpact
