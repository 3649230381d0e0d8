// The scenarios and the fault schedules that `chaos` tries.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/sim/scenario.hpp"
#include "scenarios/maps/dice.hpp"
#include "scenarios/read_scenario.hpp"

namespace fleetpact {

/// A small scenario that can be solved by moving one robot at a time. The floor, the fleet, the arbiter,
/// the radio, bodies and sensor error in the plane, and the method's options of words are drawn, unless the
/// overrides of `source` fix them. Throws BadInput if the method refuses every draw.
Scenario draw_scenario(const ScenarioSource& source, const Registry& methods, Dice& dice);

/// Makes a station of each last goal, and sets those robots to work on jobs between the stations.
void turn_goals_into_jobs(Scenario& scenario, Dice& dice);

/// How many times longer a run may fairly take over the scenario's radio than over a perfect one.
double slowdown_of(const Scenario& scenario);
/// `ticks` times `factor`, within the limit on ticks.
Tick stretched(Tick ticks, double factor);

/// Faults that start within `span` ticks and end within twice that. One schedule in eight also has
/// a fault that never ends.
std::vector<Fault> draw_faults(const Scenario& scenario, int span, Dice& dice);

}  // namespace fleetpact
