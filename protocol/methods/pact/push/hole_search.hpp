#pragma once

#include <optional>

#include "protocol/methods/pact/push/surroundings.hpp"

namespace fleetpact::pact {

/// Searches the flows for the hole that is cheapest to reach and to stop in. That hole is for the last robot
/// of the chain of pushes, so the way ends as soon as this robot is clear. Empty if there is no hole.
std::optional<Polyline> way_towards_hole(const Surroundings& around);

}  // namespace fleetpact::pact
