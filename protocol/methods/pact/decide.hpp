#pragma once

#include "protocol/methods/pact/view.hpp"

namespace fleetpact::pact {

/// The arbiter χ, as a pure function: whether `robot` is pushed and where to, and how far it may go.
///
/// - A robot that stands in the claim of a higher rank is pushed. It borrows that priority, and claims a
///   way out, which pushes whoever stands there in turn.
/// - A robot stops short of every body, and of every claim of a higher rank.
/// - A personal request enters its capsule only once that is clear.
Ruling decide(RobotId robot, const Report& report, const View& view);

}  // namespace fleetpact::pact
