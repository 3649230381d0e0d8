// The paper's setting: one arbiter holds the schedule, and applies equation 1 for every robot in every tick.
#pragma once

#include <memory>
#include <string>

#include "protocol/methods/rmtrack/robot.hpp"

namespace fleetpact::rmtrack {

std::unique_ptr<Mind> central_arbiter(const Rules& rules, Epoch epoch);
/// A robot's end of the link to it.
std::unique_ptr<RobotArbiter> central_link(const Rules& rules, Epoch epoch);

std::string kind_of_central_mail(const Message& message);

}  // namespace fleetpact::rmtrack
