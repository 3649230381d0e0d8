// Makes a plan of one operation at a time fit to run, without costing it any contact.
#pragma once

#include "protocol/discof/group/push/board.hpp"

namespace fleetpact::discof::push {

/// Drops moves that lead nowhere, and makes the rest as early as their order on each cell allows.
History shorten(const GroupProblem& problem, History history);

}  // namespace fleetpact::discof::push
