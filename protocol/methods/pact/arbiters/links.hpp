// A robot's end of arbitration, where there is a centre.
#pragma once

#include <memory>

#include "protocol/arbitration/arbiter.hpp"
#include "protocol/methods/pact/rules.hpp"
#include "protocol/methods/pact/space_request.hpp"

namespace fleetpact::pact {

/// The robot moves only on the centre's grants.
std::unique_ptr<Arbiter<Report, Ruling>> central_link(const Rules& rules, Epoch epoch);

/// The robot reports to its neighbours and to the centre. It takes the centre's ruling if that comes within
/// the tick and the centre hears all its neighbours, and a late push if it hears no neighbour itself.
/// Otherwise it rules on itself. Both apply the same ranks, so robots that choose differently still agree on
/// who gives way.
std::unique_ptr<Arbiter<Report, Ruling>> hybrid_arbiter(const Rules& rules, RobotId id, Epoch epoch,
                                                        const Senses* const& senses);

}  // namespace fleetpact::pact
