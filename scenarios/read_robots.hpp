#pragma once

#include <vector>

#include "protocol/method.hpp"
#include "scenarios/field.hpp"

namespace fleetpact {

/// The fleet that the keys `robots`, `scen` and `defaults` of `scenario` describe: listed, drawn from the
/// seed, or taken from a Moving AI file.
std::vector<Mission> read_robots(const Field& scenario, const Setting& setting);

}  // namespace fleetpact
