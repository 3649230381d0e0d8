// Numbers, scenarios and results in words, for a person at a terminal.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runtime/sim/scenario.hpp"
#include "runtime/sim/summary.hpp"

namespace fleetpact {

/// 1234567 is "1,234,567".
std::string with_commas(std::uint64_t number);
/// To three digits, or all its whole ones.
std::string rounded(double number);
/// "1 robot" or "1,000 robots".
std::string counted(std::uint64_t count, std::string_view noun);

/// One phrase: the fleet, the map, the method and the faults.
std::string describe(const Scenario& scenario);
/// Several whole lines, the outcome first.
std::string describe(const Summary& summary, const Scenario& scenario);

}  // namespace fleetpact
