// RMTRACK with deadlock-free flips (Coskun, O'Kane and Valtorta, 2021). Robots follow planned trajectories
// in the planned order, however they are delayed, and change that order where it saves time and is safe.
#pragma once

#include "protocol/core/method.hpp"

namespace fleetpact::rmtrack {

MethodInfo method();

}  // namespace fleetpact::rmtrack
