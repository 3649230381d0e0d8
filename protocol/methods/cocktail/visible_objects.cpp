#include "protocol/methods/cocktail/visible_objects.hpp"

#include <array>

namespace fleetpact::cocktail {
namespace {

/// The steps that would make `piece` touch what an echo shows. An arc gives away its whole circle.
Convex grown_by(const Echo& echo, const Convex& piece) {
  std::array<Point, 2 * Shape::kMaxPieceCorners> points;
  std::size_t count = 0;
  for (const Point corner : piece.corners()) {
    points[count++] = (echo.arc ? echo.arc->centre : echo.ends.from) - corner;
    if (!echo.arc) points[count++] = echo.ends.to - corner;
  }
  const double radius = piece.radius() + (echo.arc ? echo.arc->radius : 0);
  if (count <= 2) return Convex(Segment{points[0], points[count - 1]}, radius);
  return Convex::hull(std::span(points).first(count), radius);
}

}  // namespace

std::vector<VisibleObject> visible_objects(const Shape& shape, const Senses& senses) {
  const Region pieces = shape.at(senses.pose);
  std::vector<VisibleObject> objects;
  objects.reserve(senses.scan.size());
  for (const Echo& echo : senses.scan) {
    const Convex grown = grown_by(echo, pieces[echo.seen_by]);
    const Separation apart = separation(Convex(Point{}), grown);
    objects.push_back({&echo, grown, apart.gap, apart.normal});
  }
  return objects;
}

}  // namespace fleetpact::cocktail
