// DisCoF: Zhang, Kim and Fainekos, "DisCoF: Cooperative Pathfinding in Distributed Systems with Limited
// Sensing and Communication Range", DARS 2014. Robots plan alone, couple with their neighbours for as
// long as a conflict lasts, and form groups that plan together only when they stop making progress.
#pragma once

#include "protocol/core/method.hpp"

namespace fleetpact::discof {

MethodInfo method();

}  // namespace fleetpact::discof
