#include "runtime/world/world.hpp"

#include "runtime/world/grid_world.hpp"

namespace fleetpact {

std::unique_ptr<World> make_world(const Scenario& scenario, const MethodInfo& /*method*/) {
  return std::make_unique<GridWorld>(scenario);
}

}  // namespace fleetpact
