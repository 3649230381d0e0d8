// RMTRACK without an arbiter, which the paper leaves open. Each robot keeps a schedule of those around it,
// and applies equation 1 for itself. To change anything it proposes, and decides on fresh reports from all
// whom the change concerns.
//
// Flips that are each safe cannot close a cycle together. Going round such a cycle, the check for each flip
// reaches the robot that proposes the next, and so needs its report. A robot reports only while it has no
// proposal open. So the report either shows the next flip, and the check goes on through it, or is older
// than that proposal. They cannot all be older, one after another round the cycle, so one check sees it
// whole.
#pragma once

#include <memory>
#include <string>

#include "protocol/rmtrack/robot.hpp"

namespace fleetpact::rmtrack {

std::unique_ptr<RobotArbiter> local_arbiter(const Rules& rules, RobotId self, Epoch epoch);

std::string kind_of_local_mail(const Message& message);

}  // namespace fleetpact::rmtrack
