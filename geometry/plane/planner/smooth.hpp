#pragma once

#include "geometry/plane/planner/search.hpp"

namespace fleetpact::planner {

/// Pulls a way taut and rounds its corners with arcs, at little cost to its margin. It begins at the exit.
Path smooth(const RoughWay& way, const FreeSpace& space);

/// Whether a straight drive keeps `margin`, save near those of its ends that are given and may be tight.
bool keeps_margin(const FreeSpace& space, Segment drive, double margin, bool from_start, bool to_goal);

}  // namespace fleetpact::planner
