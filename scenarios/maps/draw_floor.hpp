#pragma once

#include <cstdint>

#include "geometry/grid/grid.hpp"
#include "scenarios/maps/dice.hpp"

namespace fleetpact {

enum class FloorKind : std::uint8_t {
  hall,      ///< Open, with scattered pillars.
  rooms,     ///< Joined by doors of one cell.
  corridor,  ///< One lane with a few bays.
  maze,      ///< With dead ends, and sometimes loops.
  racks,     ///< Aisles of one lane.
};
inline constexpr int kFloorKinds = 5;

/// A small floor, of at most 16 cells a side and at least 4 free ones, on which robots must meet.
Grid draw_floor(FloorKind kind, Dice& dice);

}  // namespace fleetpact
