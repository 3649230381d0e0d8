// The route graphs of Nav2's route server: GeoJSON in metres, whatever its `crs` says.
#pragma once

#include "scenarios/maps/lanes/lane_file.hpp"

namespace fleetpact {

LaneFile read_nav2_graph(const Field& top);

}  // namespace fleetpact
