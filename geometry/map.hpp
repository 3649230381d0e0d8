#pragma once

#include <memory>

#include "geometry/grid/grid.hpp"

namespace fleetpact {

class FloorPlan;  // geometry/plane/floor_plan.hpp
class LaneMap;    // geometry/graph/lane_map.hpp

/// The floor that a fleet drives on. It never changes during a run, so copies share their data.
struct Map {
  /// Null for a polygon map or a ROS map.
  std::shared_ptr<const Grid> grid{};
  /// Set if bodies move in the plane, and so also beside `grid` where a plane method runs on a grid map.
  std::shared_ptr<const FloorPlan> plane{};
  /// Set if bodies keep to a site's lanes. `plane` is then set too, and `grid` is not.
  std::shared_ptr<const LaneMap> lanes{};
};

/// `map` with a plane. A grid's cell (x, y) becomes the 1 m square centred on (x, y).
Map with_plane(Map map);

/// A site's lanes on `floor`, or without one on an open plan, whose edge is far from every lane.
Map on_lanes(std::shared_ptr<const LaneMap> lanes, std::shared_ptr<const FloorPlan> floor = nullptr);
/// Whether it has lanes, and no walls but the edge of that open plan.
bool is_open_plan(const Map& map);

}  // namespace fleetpact
