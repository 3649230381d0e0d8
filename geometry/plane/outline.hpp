// The corners of simple things, to cut with or to draw.
#pragma once

#include <vector>

#include "geometry/plane/path.hpp"

namespace fleetpact {

/// Stands in for a disc. Its first corner lies in the direction `first`.
Polygon regular_polygon(Point centre, double radius, int corners, double first = 0);
Polygon outline_at(const Shape& shape, const Pose& pose);
/// The polyline that a body's origin follows.
std::vector<Point> line_of(const Path& path);

}  // namespace fleetpact
