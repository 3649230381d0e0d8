#pragma once

#include <memory>

#include "protocol/core/mind.hpp"
#include "protocol/methods/discof/rules.hpp"

namespace fleetpact::discof {

/// The central arbiter's mind. It keeps a state for each robot, applies decide() and couple() to them
/// all, and grants their steps. It starts empty, and needs nothing but one tick's reports.
std::unique_ptr<Mind> central_arbiter(const Rules& rules, Epoch epoch);

}  // namespace fleetpact::discof
