#pragma once

#include <cstddef>

#include "geometry/grid/grid.hpp"

namespace fleetpact::jobs {

/// The steps from a free cell to the mouth of the nook, blind aisle or small room that it lies in, or 0 in
/// the open. The mouth is the last distance at which there are at most `narrow` cells, so that all who come
/// and go must pass there one at a time. It looks no farther than `room` cells beyond such a distance.
int dead_end_depth(const Grid& grid, Cell cell, std::size_t narrow, std::size_t room);

}  // namespace fleetpact::jobs
