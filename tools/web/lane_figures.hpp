#pragma once

#include "geometry/graph/lane_map.hpp"
#include "protocol/core/sketch.hpp"

namespace fleetpact {

/// Adds a site's zones and lanes. A one-way lane has an arrow, and a two-way one is a plain line.
void sketch_lanes(const LaneMap& lanes, Sketch& sketch);

}  // namespace fleetpact
