// Swap: two members change places at a junction, and everybody else ends where they began.
#pragma once

#include "protocol/methods/discof/group/push/pull.hpp"

namespace fleetpact::discof::push {

/// `way` is the cells of the two, and between them perhaps that of a third member, who makes room for the
/// while. Succeeds if the two belong to one subproblem; otherwise nobody moves. It may use closed cells.
bool swap(Board& board, Pull& pull, std::span<const Vertex> way);

}  // namespace fleetpact::discof::push
