#pragma once

#include "geometry/partition/overlay.hpp"
#include "geometry/plane/floor_plan.hpp"

namespace fleetpact::partition {

/// The free space of a floor, as valid polygons.
Patches free_patches(const FloorPlan& floor);

}  // namespace fleetpact::partition
