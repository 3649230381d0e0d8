// Short straight moves out of a claim.
#pragma once

#include <optional>

#include "protocol/methods/pact/push/surroundings.hpp"

namespace fleetpact::pact {

/// The one that displaces others least. A crowd has no hole of a robot's size, but its robots can each shift
/// a little. Empty in a lane or a passage region.
std::optional<Polyline> shift_aside(const Surroundings& around);

/// Two robots that are wedged in a junction or a bend, with queues behind them, cannot part by any move with
/// the flows. As the last resort one queue backs up, and the referee counts those steps. Empty unless it has
/// come to that.
std::optional<Polyline> retreat(const Surroundings& around);

}  // namespace fleetpact::pact
