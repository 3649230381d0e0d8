// Push: making room on a cell by shifting a chain of members towards a vacant one.
#pragma once

#include <span>

#include "protocol/methods/discof/group/push/board.hpp"

namespace fleetpact::discof::push {

/// The chain, for Pull::shift, that begins with the cells of `behind`, goes on through `cell` and ends on
/// a vacant cell. It keeps off `walls`, and if it can, it does not end on `way` or take a member from its
/// goal. Empty if there is none.
Path push_chain(Board& board, const Path& behind, Vertex cell, const Path& walls = {},
                std::span<const Vertex> way = {});

}  // namespace fleetpact::discof::push
