// Precedence constraints on spatial envelopes, after Pecora, Andreasson, Mansouri and Petkov, "A
// loosely-coupled approach for multi-robot coordination, motion planning and control" (ICAPS 2018).
//
// Each robot follows a path of its own. Where two envelopes overlap, one robot has precedence, and the
// other may drive up to its critical point, which moves on as the first one does.
#pragma once

#include "protocol/core/method.hpp"

namespace fleetpact::precedence {

MethodInfo method();

}  // namespace fleetpact::precedence
