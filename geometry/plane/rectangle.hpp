#pragma once

#include "geometry/plane/polygon.hpp"

namespace fleetpact {

/// Along the axes, and anticlockwise.
inline Polygon rectangle(Point low, Point high) { return {low, {high.x, low.y}, high, {low.x, high.y}}; }

}  // namespace fleetpact
