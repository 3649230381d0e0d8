// The VDMA's Layout Interchange Format. Files often break its schema, so nothing is demanded that is not
// used.
#pragma once

#include "scenarios/maps/lanes/lane_file.hpp"

namespace fleetpact {

/// Of `choice` it takes `level`, which is a layout's id or name, or the level id of several, and
/// `vehicle_type`.
LaneFile read_lif(const Field& top, const LaneChoice& choice);

}  // namespace fleetpact
