#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "geometry/grid/grid.hpp"
#include "protocol/core/mission.hpp"

namespace fleetpact {

/// Draws robots named 0 to count - 1, with distinct starts and distinct goals that can all be reached
/// together by moving one robot at a time. The time is linear in the area of the grid.
/// Throws BadInput if there are more robots than free cells.
std::vector<Mission> draw_fleet(const Grid& grid, std::size_t count, std::uint64_t seed);

}  // namespace fleetpact
