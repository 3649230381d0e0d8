#pragma once

#include "geometry/partition/lane.hpp"
#include "geometry/plane/floor_plan.hpp"

namespace fleetpact::partition {

/// The single-lane regions (appendix B-C) and the passage regions at their ends (B-D), as yet without
/// directions. They are the narrow stretches of the medial axis. Its branches into corners and ragged
/// edges are dropped, since they lead a robot nowhere new.
std::vector<Lane> find_lanes(const FloorPlan& floor, double radius);

}  // namespace fleetpact::partition
