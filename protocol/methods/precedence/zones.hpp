// On lanes, two robots are in each other's way in one zone just as they are in one place.
#pragma once

#include <utility>
#include <vector>

#include "geometry/plane/envelope.hpp"
#include "protocol/core/method.hpp"

namespace fleetpact::precedence {

bool has_zones(const Setting& setting);

/// Each stretch of `a` and of `b` that are in one zone.
std::vector<std::pair<Stretch, Stretch>> zone_overlaps(const Envelope& a, const Envelope& b,
                                                       const Setting& setting);

/// Whether a robot that stands at `place` keeps one that goes `way` out of a zone.
bool shares_zone(const Envelope& way, Point place, const Setting& setting);

}  // namespace fleetpact::precedence
