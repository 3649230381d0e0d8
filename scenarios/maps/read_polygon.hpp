#pragma once

#include <cstddef>

#include "geometry/plane/polygon.hpp"
#include "scenarios/document/field.hpp"

namespace fleetpact {

/// A list of corners that make a simple polygon. A corner may be repeated, as the first often is at the end.
Polygon read_polygon(const Field& corners, std::size_t most);

}  // namespace fleetpact
