// Where along its path a body is in a zone. A method that lets no two visits to one zone overlap in time
// never meets the zone guard.
#pragma once

#include <vector>

#include "geometry/graph/lane_map.hpp"

namespace fleetpact {

/// Between two arc lengths, the body's origin is in a zone or near it.
struct ZoneVisit {
  LaneMap::Index zone = 0;
  double from = 0;
  double to = 0;
};

/// Each stay within `reach` of a zone, by zone and then along the path.
std::vector<ZoneVisit> zone_visits(const LaneMap& lanes, const Path& path, double reach);

}  // namespace fleetpact
