#include "runtime/sim/world/world.hpp"

#include "runtime/sim/world/grid_world.hpp"
#include "runtime/sim/world/plane_world.hpp"

namespace fleetpact {

std::unique_ptr<World> make_world(const Scenario& scenario) {
  if (scenario.setting.map.plane) return std::make_unique<PlaneWorld>(scenario);
  return std::make_unique<GridWorld>(scenario);
}

}  // namespace fleetpact
