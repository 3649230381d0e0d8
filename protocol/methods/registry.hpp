#pragma once

#include "protocol/core/method.hpp"

namespace fleetpact {

Registry built_in_methods();

}  // namespace fleetpact
