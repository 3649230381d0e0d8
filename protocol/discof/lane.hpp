// Passing in a lane one robot wide. Pushing is no use where the robot in front would have to come back
// past the pusher. Then the pusher backs out to a junction, and the other follows it. The idea is the
// swap rule of Okumura's "Improving LaCAM for Scalable Eventually Optimal Multi-Agent Pathfinding" (2023).
#pragma once

#include <optional>

#include "protocol/discof/intent.hpp"
#include "protocol/discof/window.hpp"

namespace fleetpact::discof {

/// The robot that the one on `here`, about to step to `ahead`, has to let past by backing away: either
/// the one that stands on `ahead`, or one beside it that needs to go deeper into the lane.
const Intent* must_let_past(const Rules& rules, const Aim& aim, Cell here, Cell ahead, View others);

}  // namespace fleetpact::discof
