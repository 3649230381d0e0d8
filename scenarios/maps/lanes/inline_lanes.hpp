#pragma once

#include <array>
#include <string_view>

#include "geometry/graph/lane_map.hpp"
#include "scenarios/document/field.hpp"

namespace fleetpact {

/// In the order of LaneMap::Station::Kind.
inline constexpr std::array<std::string_view, 3> kLaneStationKinds{"work", "park", "charge"};

/// A table with `nodes`, and perhaps `lanes`, `stations` and `zones`.
LaneMap::Drawing read_inline_lanes(const Field& map);
/// The table that reads back as `drawing`.
Node write_inline_lanes(const LaneMap::Drawing& drawing);

}  // namespace fleetpact
