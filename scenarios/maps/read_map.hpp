#pragma once

#include "protocol/core/method.hpp"
#include "scenarios/document/field.hpp"

namespace fleetpact {

/// The value of `map`: the name of a file, or a map written inline. It comes as a method of that habitat
/// needs it.
Map read_map(const Field& map, Habitat habitat);

}  // namespace fleetpact
