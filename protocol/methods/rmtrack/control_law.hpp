// Equation 1, and the states of definition 1.
#pragma once

#include <vector>

#include "protocol/methods/rmtrack/schedule.hpp"

namespace fleetpact::rmtrack {

struct Leeway {
  PathStep limit = 0;  ///< The last step that the robot may enter. a(t) is 1 while it is short of this.
  std::vector<RobotId> waiting_on;  ///< Those who have to move on before it may go further.
};

/// Equation 1, applied to every step ahead, so that a body has time to brake. At an obstacle without a
/// label, both robots wait, a little short of it.
/// With `unadvised_only` it leaves out the robots that follow a centre's advice.
Leeway control_law(const Schedule& schedule, RobotId robot, bool unadvised_only = false);

/// On a slow radio, a robot that is cleared to the arc length `cleared` drives on before it hears of a
/// decision. So it does not count as halted, and counts as unable to stop within its lag.
Progress allowing_for_lag(Progress progress, double cleared, const Body& body, double tick_seconds);

/// Whether the robot waits for one that has finished, or, through others that wait, for itself. Planning and
/// flipping never lead to this, but robots that were out of touch can find themselves in it.
bool is_deadlocked(const Schedule& schedule, RobotId robot);

/// What the schedule says to a member that last reported the trajectory `reported`.
Ruling ruling_for(const Schedule& schedule, RobotId robot, TrajectoryId reported);

}  // namespace fleetpact::rmtrack
