#include "protocol/methods/cocktail/drawing.hpp"

#include <map>

#include "protocol/methods/cocktail/visible_objects.hpp"

namespace fleetpact::cocktail {
namespace {

std::vector<Point> points_of(const Echo& echo) {
  const auto [from, to] = echo.ends;
  if (!echo.arc) return {from, to};
  const auto [centre, radius] = *echo.arc;
  const double first = heading_of(from - centre);
  const double turn = turn_between(first, heading_of(to - centre));
  constexpr int kChords = 4;
  std::vector<Point> points;
  for (int at = 0; at <= kChords; ++at) {
    points.push_back(centre + (radius * direction_of(first + (turn * at / kChords))));
  }
  return points;
}

}  // namespace

void draw_scan(std::span<const Echo> scan, Sketch& sketch) {
  for (const Echo& echo : scan) {
    if (echo.kind == Echo::Kind::shadow) continue;
    sketch.draw(Figure::Kind::line, "visible outlines", points_of(echo));
  }
}

void draw_fronts(const Dynamics& own, const Senses& senses, double within, Sketch& sketch) {
  const std::vector<VisibleObject> objects = visible_objects(own.shape(), senses);
  std::map<RobotId, const VisibleObject*> nearest;
  for (const VisibleObject& object : objects) {
    if (!object.robot() || object.d_min > within) continue;
    const VisibleObject*& best = nearest[*object.robot()];
    if (best == nullptr || object.d_min < best->d_min) best = &object;
  }
  for (const auto& [robot, object] : nearest) {
    const Convex piece = own.shape().piece(object->echo->seen_by, senses.pose);
    const Point normal = object->towards;
    const double depth = piece.support(normal) - dot(piece.middle(), normal) + (object->d_min / 2);
    const Point foot = piece.middle() + (depth * normal);
    const Point half = own.shape().reach() * left_of(normal);
    sketch.draw(Figure::Kind::line, "collision fronts", {foot - half, foot + half});
  }
}

}  // namespace fleetpact::cocktail
