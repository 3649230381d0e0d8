// Makes a plan of one operation at a time fit to run, without costing it any contact.
#pragma once

#include "protocol/methods/discof/group/push/board.hpp"

namespace fleetpact::discof::push {

/// Drops moves that lead nowhere, and makes the rest as early as their order on each cell allows.
/// It shortens the history of `board` for as long as the budget of that lasts.
History shorten(const GroupProblem& problem, Board& board);

}  // namespace fleetpact::discof::push
