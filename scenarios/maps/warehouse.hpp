#pragma once

#include "geometry/grid/grid.hpp"

namespace fleetpact {

/// A block of racks with aisles between them, and an open dock at its left and its right. Sizes are in cells.
struct WarehouseLayout {
  int racks_across = 4;
  int racks_down = 5;
  int rack_length = 8;
  int rack_depth = 2;
  int aisle = 2;   ///< Between two racks.
  int dock = 5;    ///< Left and right of the racks.
  int margin = 2;  ///< Above and below them.
};

/// 340 by 160 cells, with two-lane aisles.
inline constexpr WarehouseLayout kLargeWarehouse{
    .racks_across = 21, .racks_down = 39, .rack_length = 12, .dock = 24, .margin = 3};

/// Every size must be positive, though `dock` and `margin` may be 0.
Grid warehouse(const WarehouseLayout& layout);

}  // namespace fleetpact
