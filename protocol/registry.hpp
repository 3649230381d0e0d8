#pragma once

#include "protocol/method.hpp"

namespace fleetpact {

Registry built_in_methods();

}  // namespace fleetpact
