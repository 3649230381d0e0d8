// Shortest paths hug the same corners in both directions. That turns a wide hall into one long critical
// section, which robots can use in only one direction at a time. Paths that keep right pass each other.
#pragma once

#include "geometry/plane/planner.hpp"
#include "protocol/core/method.hpp"

namespace fleetpact::precedence {

/// What was `planned` for `request`, moved to its right by a little more than the body's width, as far as
/// there is room. It passes a pillar on the right if the gap on the left is too narrow for two. A short path
/// stays as it is.
Path keep_right(const Path& planned, const PlanRequest& request, const Setting& setting);

}  // namespace fleetpact::precedence
