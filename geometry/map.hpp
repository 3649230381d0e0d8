#pragma once

#include <memory>

#include "geometry/grid.hpp"

namespace fleetpact {

/// The floor that a fleet drives on. It never changes during a run, so copies share their data.
struct Map {
  std::shared_ptr<const Grid> grid;
};

}  // namespace fleetpact
