#pragma once

#include <memory>

#include "protocol/arbitration/arbiter.hpp"
#include "protocol/methods/discof/report.hpp"
#include "protocol/methods/discof/rules.hpp"
#include "protocol/safety/grid_guard.hpp"

namespace fleetpact::discof {

/// A robot's share of the local arbiter. In every round it attends to its coupling group, then to the
/// plan Q that it agrees with its neighbours, and last to the guard, which alone lets it move.
std::unique_ptr<Arbiter<Report, Ruling>> local_arbiter(const Rules& rules, RobotId self, Epoch epoch,
                                                       GridGuard& guard);

}  // namespace fleetpact::discof
