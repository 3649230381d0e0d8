#pragma once

#include <optional>

#include "protocol/methods/discof/coupling/candidates.hpp"

namespace fleetpact::discof {

/// The cheapest resort: a plan for as few of the proposer's neighbours as will do, after which the
/// proposer is nearer to its goal than it has ever been, and none of them is farther than it is now.
/// This is the widening of section 3.4: ρ doubles until a search succeeds, and θ with every escape that
/// has come to nothing.
std::optional<GroupPlan> plan_escape(const Rules& rules, const FormingGroup& forming,
                                     const GroupCandidates& present);

}  // namespace fleetpact::discof
