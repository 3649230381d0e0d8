#pragma once

#include "protocol/core/method.hpp"

namespace fleetpact::agents {

/// Its robots drive straight at their goals and heed nobody, so that only the guard keeps them apart.
MethodInfo reckless_method();

}  // namespace fleetpact::agents
