// RMTRACK without an arbiter, which the paper leaves open. Each robot keeps a schedule of those around it,
// and applies equation 1 for itself. To change anything it proposes, and decides on fresh reports from all
// whom the change concerns.
#pragma once

#include <memory>
#include <string>

#include "protocol/methods/rmtrack/robot.hpp"

namespace fleetpact::rmtrack {

/// Under the hybrid arbiter it takes the centre's advice too.
std::unique_ptr<RobotArbiter> local_arbiter(const Rules& rules, RobotId self, Epoch epoch);

std::string kind_of_local_mail(const Message& message);

}  // namespace fleetpact::rmtrack
