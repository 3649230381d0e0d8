#pragma once

#include "protocol/methods/discof/coupling/candidates.hpp"

namespace fleetpact::discof {

/// A plan that takes every member to its goal: by a bounded joint search, or else by Push and Pull.
/// If some have only to touch their goals, it takes one of those there instead.
Verdict plan_to_goals(const Rules& rules, const FormingGroup& forming, const GroupCandidates& present);

}  // namespace fleetpact::discof
