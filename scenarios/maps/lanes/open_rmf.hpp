// The buildings of Open-RMF's traffic editor, *.building.yaml.
#pragma once

#include "scenarios/maps/lanes/lane_file.hpp"

namespace fleetpact {

/// Of `choice` it takes `level` and `graph`.
LaneFile read_open_rmf_building(const Field& top, const LaneChoice& choice);

}  // namespace fleetpact
