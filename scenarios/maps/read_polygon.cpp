#include "scenarios/maps/read_polygon.hpp"

#include <fmt/core.h>

namespace fleetpact {

Polygon read_polygon(const Field& corners, std::size_t most) {
  Polygon polygon;
  for (const Field& corner : corners.items()) {
    const Point point = corner.point();
    if (polygon.empty() || point != polygon.back()) polygon.push_back(point);
  }
  if (polygon.size() > 1 && polygon.front() == polygon.back()) polygon.pop_back();
  if (polygon.size() < 3 || polygon.size() > most) {
    corners.fail(fmt::format("a polygon has 3 to {} corners, and this has {}", most, polygon.size()));
  }
  if (const std::optional<Point> place = self_crossing(polygon)) {
    corners.fail(
        fmt::format("the polygon crosses itself at [{:g}, {:g}]; list its corners in order round its outline",
                    place->x, place->y));
  }
  return polygon;
}

}  // namespace fleetpact
