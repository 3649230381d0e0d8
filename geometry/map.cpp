#include "geometry/map.hpp"

#include "geometry/plane/floor_plan.hpp"

namespace fleetpact {

Map with_plane(Map map) {
  if (!map.plane) map.plane = std::make_shared<const FloorPlan>(Raster{.cells = map.grid});
  return map;
}

}  // namespace fleetpact
