// Clearing the cells that are about to be closed, without splitting the party.
#pragma once

#include "protocol/methods/discof/group/push/pull.hpp"

namespace fleetpact::discof::push {

/// `cells` are closing, and `door` is the only one of them next to an open cell. Afterwards the party is
/// in contact over open cells, and `cells` are vacant, but for `door` if every open cell is occupied.
void evacuate(Board& board, Pull& pull, Vertex door, const Path& cells);

}  // namespace fleetpact::discof::push
