#pragma once

#include "protocol/methods/discof/coupling/muster.hpp"

namespace fleetpact::discof {

/// A plan that takes every member to its goal: by a bounded joint search, or else by Push and Pull.
/// If some have only to touch their goals, it takes one of those there instead.
Verdict plan_to_goals(const Rules& rules, const Hearing& hearing, const Muster& present);

}  // namespace fleetpact::discof
