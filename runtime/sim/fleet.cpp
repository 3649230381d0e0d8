#include "runtime/sim/fleet.hpp"

namespace fleetpact {

void NewGoal::enter_in(Scenario& scenario, const RunState& state) const {
  Mission& mission = scenario.robots[robot];
  mission.start = state.bodies[robot].pose;
  mission.depart = state.tick;
  mission.route.reset();
  mission.goals.clear();
  if (goal) mission.goals.push_back(*goal);
}

void NewGoal::begin_in(Scenario& scenario, RunState& state) const {
  enter_in(scenario, state);
  state.bodies[robot].goals_reached = 0;
  state.new_goals.push_back({RobotId{robot}, goal});
}

}  // namespace fleetpact
