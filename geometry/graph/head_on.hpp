#pragma once

#include <optional>

#include "geometry/graph/lane_map.hpp"

namespace fleetpact {

/// The lane that leads back along the same points, if there is one.
std::optional<LaneMap::Index> way_back(const LaneMap& lanes, LaneMap::Index lane);

/// Round the longest stretch in which one-way lanes run against each other too close for two bodies of that
/// reach to pass. Two that meet there can neither go on nor back up, so they have to agree before they enter.
std::optional<Box> longest_head_on_stretch(const LaneMap& lanes, double reach);

}  // namespace fleetpact
