// `goals: random`: a robot gets its next goal when it has reached the last.
#pragma once

#include "runtime/sim/fleet.hpp"

namespace fleetpact {

bool has_random_goals(const Scenario& scenario);

/// As run_in(), for a scenario in which some missions are endless. A robot's n-th goal depends only on the
/// seed, its name, the map and where it started.
Summary run_with_random_goals(const FleetFactory& make_fleet, Scenario scenario, const Registry& registry,
                              const RunOptions& options);

}  // namespace fleetpact
