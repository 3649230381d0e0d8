// Priorities (section 4.2): a goal is filled before any that would wall it in.
#pragma once

#include "protocol/methods/discof/group/push/pull.hpp"

namespace fleetpact::discof::push {

/// The parts into which closing `cell` would cut the open cells, but for the largest. In each, a cell
/// comes after those on its way from `cell`.
std::vector<Path> parts_behind(Board& board, Vertex cell);
/// Those parts together.
Path pocket_behind(Board& board, Vertex cell);

/// The goal to fill next, which has no goal in its pocket. Somebody must be astray. With a range it
/// is the one that is reached soonest, else the most urgent, unless that would wall in another.
Vertex next_goal(Board& board, const Pull& pull);

}  // namespace fleetpact::discof::push
