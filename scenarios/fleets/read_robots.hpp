#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "protocol/core/method.hpp"
#include "scenarios/document/field.hpp"

namespace fleetpact {

inline constexpr auto kRobotKeys =
    std::to_array<std::string_view>({"id", "start", "goal", "goals", "route", "trips", "depart", "radius",
                                     "footprint", "speed", "accel", "sensing", "cycle", "vehicle"});

/// The fleet that the keys `robots`, `scen` and `defaults` of `scenario` describe: listed, drawn from the
/// seed, or taken from a Moving AI file.
std::vector<Mission> read_robots(const Field& scenario, const Setting& setting);

}  // namespace fleetpact
