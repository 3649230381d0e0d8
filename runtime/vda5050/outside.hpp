// Drives outside vehicles over VDA 5050, in place of simulated bodies.
//
// Each robot's actor decides on its own vehicle's orders (protocol/motion/vehicle/), wherever it lives. This
// process only carries them to the broker, and the vehicles' reports back as what the robots sense.
#pragma once

#include "runtime/sim/fleet.hpp"
#include "runtime/vda5050/bodies.hpp"

namespace fleetpact {

class GoalSource;  // runtime/live/serve.hpp

/// Throws BadInput if the method cannot drive vehicles, or a goal leaves one no room for its error.
void check_vehicles(const Scenario& scenario, const Registry& registry, const OutsideBodies& bodies);

/// Runs in real time, from where the vehicles say they are. Observers and the referee see what the vehicles
/// report. However it ends, it cancels the orders that are left. Throws as run() does, and RunFailure if the
/// broker or a vehicle is not there at the start. With a `source` it stays up, as serve() does.
Summary run_on_vehicles(Scenario scenario, const Registry& registry, const OutsideBodies& bodies,
                        const FleetFactory& make_fleet, GoalSource* source, const RunOptions& options);

}  // namespace fleetpact
