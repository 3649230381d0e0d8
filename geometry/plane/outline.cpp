#include "geometry/plane/outline.hpp"

#include <numbers>

namespace fleetpact {

Polygon regular_polygon(Point centre, double radius, int corners, double first) {
  Polygon polygon;
  for (int corner = 0; corner < corners; ++corner) {
    polygon.push_back(centre + (radius * direction_of(first + (2 * std::numbers::pi * corner / corners))));
  }
  return polygon;
}

Polygon outline_at(const Shape& shape, const Pose& pose) {
  constexpr int kDiscCorners = 12;
  Polygon outline = shape.is_disc() ? regular_polygon({}, shape.reach(), kDiscCorners) : shape.outline();
  for (Point& corner : outline) corner = to_world(pose, corner);
  return outline;
}

std::vector<Point> line_of(const Path& path) {
  std::vector<Point> points;
  for (const Pose& pose : path.poses()) points.push_back(pose.position);
  return points;
}

}  // namespace fleetpact
