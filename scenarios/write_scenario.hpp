#pragma once

#include <string>

#include "runtime/scenario.hpp"

namespace fleetpact {

/// The text of a YAML file that names no other file, and reads back as the same scenario.
std::string scenario_to_yaml(const Scenario& scenario);

}  // namespace fleetpact
