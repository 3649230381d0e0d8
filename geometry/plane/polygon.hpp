#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "geometry/plane/vector.hpp"

namespace fleetpact {

/// Corners in order, either way round. The first is not repeated at the end.
using Polygon = std::vector<Point>;

/// From a corner to the next one.
inline Segment edge_of(std::span<const Point> polygon, std::size_t corner) {
  return {polygon[corner], polygon[corner + 1 == polygon.size() ? 0 : corner + 1]};
}

/// Positive if the corners run anticlockwise.
double signed_area(std::span<const Point> polygon);

/// A point on the outline may count as either.
bool encloses(std::span<const Point> polygon, Point p);

/// A place where the outline crosses or touches itself. Empty for a simple polygon.
std::optional<Point> self_crossing(std::span<const Point> polygon);

/// Cuts a simple polygon into convex ones that run anticlockwise, each of at most `most_corners`.
std::vector<Polygon> convex_pieces(Polygon polygon, std::size_t most_corners);

}  // namespace fleetpact
