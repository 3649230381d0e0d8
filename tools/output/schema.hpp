#pragma once

#include <string>

#include "protocol/core/method.hpp"

namespace fleetpact {

/// The JSON Schema of a scenario file, with these methods and their options.
std::string scenario_schema(const Registry& methods);

}  // namespace fleetpact
