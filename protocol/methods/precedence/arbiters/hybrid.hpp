// Precedence with a centre that advises. Robots still go first only on a neighbour's concession. While two of
// them hear the centre, they concede as it would order them; it also reroutes them, and holds them back for
// robots that are out of their range.
#pragma once

#include <memory>

#include "protocol/arbitration/arbiter.hpp"
#include "protocol/methods/precedence/report.hpp"
#include "protocol/methods/precedence/rules.hpp"

namespace fleetpact::precedence {

/// `rules` must outlive it.
std::unique_ptr<Arbiter<Report, Ruling>> hybrid_arbiter(const Rules& rules, RobotId self, Epoch epoch);

}  // namespace fleetpact::precedence
