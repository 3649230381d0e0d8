// Shapes and floors for tests of the plane.
#pragma once

#include <algorithm>
#include <memory>
#include <numbers>

#include "geometry/hash.hpp"
#include "geometry/plane/floor_plan.hpp"

namespace fleetpact::test {

inline constexpr double kPi = std::numbers::pi;

inline Polygon box(double x0, double y0, double x1, double y1) {
  return {{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}};
}

inline double uniform(Random& random, double least, double most) {
  return std::lerp(least, most, random.unit());
}

inline Pose any_pose(Random& random, double least, double most) {
  return {{uniform(random, least, most), uniform(random, least, most)}, uniform(random, -kPi, kPi)};
}

/// Simple, and mostly non-convex.
inline Polygon star(Random& random, double reach, Point centre = {}) {
  const int corners = 4 + random.below(7);
  Polygon polygon;
  for (int corner = 0; corner < corners; ++corner) {
    const double angle = 2 * kPi * (corner + uniform(random, 0, 0.7)) / corners;
    polygon.push_back(centre + (reach * uniform(random, 0.4, 1) * direction_of(angle)));
  }
  if (random.below(2) == 0) std::ranges::reverse(polygon);
  return polygon;
}

inline Shape any_shape(Random& random, double reach) {
  return random.below(2) == 0 ? Shape::disc(reach * uniform(random, 0.5, 1))
                              : Shape::polygon(star(random, reach));
}

inline std::shared_ptr<const FloorPlan> floor_of(Polygon boundary, std::vector<Polygon> obstacles = {}) {
  return std::make_shared<const FloorPlan>(Outlines{std::move(boundary), std::move(obstacles)});
}

/// 12 m square, with obstacles that may overlap.
inline std::shared_ptr<const FloorPlan> cluttered(Random& random, int count) {
  std::vector<Polygon> obstacles;
  for (int left = count; left > 0; --left)
    obstacles.push_back(star(random, 1.5, any_pose(random, 1, 11).position));
  return floor_of(box(0, 0, 12, 12), obstacles);
}

/// A pose with room to turn.
inline Pose free_pose(Random& random, const FloorPlan& floor, double reach) {
  for (;;) {
    const Pose pose = any_pose(random, floor.bounds().low.x, floor.bounds().high.x);
    if (floor.clearance(pose.position) > reach) return pose;
  }
}

}  // namespace fleetpact::test
