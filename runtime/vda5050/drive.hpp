#pragma once

#include "runtime/vda5050/link.hpp"
#include "runtime/vda5050/outside.hpp"

namespace fleetpact::vehicles {

/// Sets what a run on vehicles needs: real time, its terms, and a range that covers two bases.
void prepare(Scenario& scenario, double position_error, const std::string& prefix);

/// run_on_vehicles() over any link, for a scenario that has been prepared.
Summary drive(Scenario& scenario, const Registry& registry, const OutsideBodies& bodies, Link& link,
              const FleetFactory& make_fleet, GoalSource* source, const RunOptions& options);

}  // namespace fleetpact::vehicles
