// On lanes, two robots may be in each other's way where their bodies would not touch.
#pragma once

#include <utility>
#include <vector>

#include "geometry/plane/envelope.hpp"
#include "protocol/core/method.hpp"

namespace fleetpact::precedence {

bool has_zones(const Setting& setting);

/// Adds to the sorted pairs of stretches at which the bodies overlap, and keeps them sorted:
/// - those that are in one zone;
/// - the last few before one robot would run into the other's goal. So it waits where the other can still
/// turn
///   and leave, which matters on a lane that it cannot back up.
void add_lane_conflicts(const Envelope& a, const Envelope& b, const Setting& setting,
                        std::vector<std::pair<Stretch, Stretch>>& overlaps);

/// Whether a robot that stands at `place` keeps one that goes `way` out of a zone.
bool shares_zone(const Envelope& way, Point place, const Setting& setting);

}  // namespace fleetpact::precedence
