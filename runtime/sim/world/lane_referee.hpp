#pragma once

#include <span>
#include <string>
#include <vector>

#include "runtime/sim/scenario.hpp"
#include "runtime/sim/world/world.hpp"

namespace fleetpact {

/// For each body, the rule of the scenario's lanes that its step breaks, in words that follow the robot's
/// name: it leaves the lanes, goes the wrong way or too fast, or moves in a zone with another. Empty words
/// for one that breaks none.
std::vector<std::string> lane_breaches(const Scenario& scenario, std::span<const BodyState> before,
                                       std::span<const BodyState> after);

}  // namespace fleetpact
