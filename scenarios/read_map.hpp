#pragma once

#include "geometry/map.hpp"
#include "scenarios/field.hpp"

namespace fleetpact {

/// The value of `map`: the name of a file, or a map written inline.
Map read_map(const Field& map);

}  // namespace fleetpact
