// Prioritized planning (Čáp et al., 2015), for a whole fleet at its start or for a few robots among the
// remaining trajectories of the rest.
#pragma once

#include "protocol/methods/rmtrack/rules.hpp"
#include "protocol/methods/rmtrack/schedule.hpp"

namespace fleetpact::rmtrack {

/// Whether a robot is at rest without a trajectory that will take it to its goal, and due for another try.
bool wants_trajectory(const Schedule& schedule, RobotId robot, Tick now);

/// Plans for every attending robot that wants a trajectory, and for any in its way that can make room. A
/// robot for which it finds none is parked, and gets an Obstruction.
Verdict plan_by_priority(const Schedule& schedule, const Attendance& attends, Tick now, const Rules& rules);

}  // namespace fleetpact::rmtrack
