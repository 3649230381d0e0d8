#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "geometry/map.hpp"
#include "protocol/core/mission.hpp"

namespace fleetpact {

/// Draws starts and goals on a map with a plane, for bodies of up to that reach. While there is room,
/// robots at any of these places leave a way between all the others, so each can drive to its goal while
/// the rest stand still. A denser fleet can arrive only by making way. Throws BadInput if it does not fit.
std::vector<Mission> draw_plane_fleet(const Map& map, double reach, std::size_t count, std::uint64_t seed);

}  // namespace fleetpact
