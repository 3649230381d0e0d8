#pragma once

#include <functional>

#include "runtime/sim/scenario.hpp"

namespace fleetpact {

/// What a step of shrinking does to a scenario that could be solved.
enum class Solvability : bool { kept, in_doubt };

/// Makes a scenario simpler step by step, for as long as `still_fails` accepts a step: fewer robots, faults
/// and goals, shorter and plainer faults, a better radio, exact sensors, a smaller grid. A candidate may be
/// invalid.
Scenario shrink(Scenario failing, const std::function<bool(const Scenario&, Solvability)>& still_fails);

}  // namespace fleetpact
