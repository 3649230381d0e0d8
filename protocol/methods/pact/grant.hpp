#pragma once

#include <span>

#include "protocol/methods/pact/view.hpp"

namespace fleetpact::pact {

/// Fills in how far a robot of that `rank` may go, and whom it waits for: along the forced way of `ruling`,
/// or else along its own. It stops short of every body and of every claim of a higher rank, and outside a
/// capsule that is not clear. `claims` are all in the view.
void grant(const Report& report, const View& view, const Rank& rank, std::span<const Claim> claims,
           Ruling& ruling);

}  // namespace fleetpact::pact
