// Passing in a lane one robot wide. Pushing is no use where the robot in front would have to come back
// past the pusher. Then the pusher backs out to a junction, and the other follows it. The idea is the
// swap rule of Okumura's "Improving LaCAM for Scalable Eventually Optimal Multi-Agent Pathfinding" (2023).
#pragma once

#include "geometry/grid/grid.hpp"
#include "protocol/methods/discof/intent.hpp"

namespace fleetpact::discof {

/// The robot that the one with the intent `mine`, about to step to `ahead`, has to let past by backing away:
/// either the one that stands on `ahead`, or one beside it that needs to go deeper into the lane.
const Intent* must_let_past(const Grid& grid, const Intent& mine, Cell ahead, View others);

/// Whether the step from `here` to `ahead` leads out of a lane that has no other way out.
bool leaves_dead_end(const Grid& grid, Cell here, Cell ahead);

}  // namespace fleetpact::discof
