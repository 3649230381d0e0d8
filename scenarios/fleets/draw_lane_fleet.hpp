#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "geometry/map.hpp"
#include "protocol/core/mission.hpp"

namespace fleetpact {

/// Draws starts and goals among the nodes that can all reach each other, for bodies of up to that reach. The
/// fleet can arrive by moving one robot at a time. Throws BadInput if it does not fit.
std::vector<Mission> draw_lane_fleet(const Map& map, double reach, std::size_t count, std::uint64_t seed);

}  // namespace fleetpact
