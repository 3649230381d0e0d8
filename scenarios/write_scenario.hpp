#pragma once

#include <string>
#include <vector>

#include "runtime/sim/scenario.hpp"
#include "scenarios/document/document.hpp"

namespace fleetpact {

/// The text of a YAML file that names no other file, and reads back as the same scenario.
std::string scenario_to_yaml(const Scenario& scenario);

/// A polygon or a route, as a scenario writes it.
Node points_node(const std::vector<Point>& points);

}  // namespace fleetpact
