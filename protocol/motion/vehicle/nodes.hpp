#pragma once

#include <vector>

#include "geometry/plane/path.hpp"
#include "protocol/motion/vehicle/dispatcher.hpp"

namespace fleetpact::vehicle {

/// Few nodes on `line`, after its start, whose edges keep within SafetyMargins::kShortCut of it and are no
/// longer than `longest`. Their marks are its arc lengths.
std::vector<Waypoint> nodes_along(const Path& line, double longest);

}  // namespace fleetpact::vehicle
