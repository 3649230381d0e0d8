#pragma once

#include <memory>

#include "protocol/methods/pact/rules.hpp"

namespace fleetpact::pact {

/// χ as one actor. It applies decide() to every robot, from the highest rank down and along each chain of
/// pushes, so that a whole chain starts to move in one tick. All that it knows comes from the latest
/// reports, so a restart loses nothing.
std::unique_ptr<Mind> central_arbiter(const Rules& rules, Epoch epoch);

}  // namespace fleetpact::pact
