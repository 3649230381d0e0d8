// Rotate: on a graph that is a single cycle nobody can swap, and the members advance in their order.
#pragma once

#include "protocol/methods/discof/group/push/pull.hpp"

namespace fleetpact::discof::push {

/// The cells of the component of `start` in order, if they form a single cycle; else none.
Path single_cycle(const Graph& graph, Vertex start);

/// Whether the goals lie in the members' order round `cycle`, with room between for those without one.
bool keeps_cyclic_order(const Board& board, const Path& cycle);

/// Takes one member round to its goal and closes that, which leaves a corridor. Somebody must be
/// astray, and a cell vacant. Fails only if the party is not in contact.
bool rotate(Board& board, Pull& pull, const Path& cycle);

}  // namespace fleetpact::discof::push
