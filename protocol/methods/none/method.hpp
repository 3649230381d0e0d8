// The negative control: each robot takes its own shortest way and ignores the others. Its collisions
// show that the referee can fail a run, and that the world prevents nothing.
#pragma once

#include "protocol/core/method.hpp"

namespace fleetpact::none {

MethodInfo method();

}  // namespace fleetpact::none
