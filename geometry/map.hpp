#pragma once

#include <memory>

#include "geometry/grid/grid.hpp"

namespace fleetpact {

class FloorPlan;  // geometry/plane/floor_plan.hpp

/// The floor that a fleet drives on. It never changes during a run, so copies share their data.
struct Map {
  /// Null for a polygon map or a ROS map.
  std::shared_ptr<const Grid> grid{};
  /// Set if bodies move in the plane, and so also beside `grid` where a plane method runs on a grid map.
  std::shared_ptr<const FloorPlan> plane{};
};

/// `map` with a plane. A grid's cell (x, y) becomes the 1 m square centred on (x, y).
Map with_plane(Map map);

}  // namespace fleetpact
