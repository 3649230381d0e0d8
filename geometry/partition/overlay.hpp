// The operations on polygons that Boost.Geometry does for us. It is slow to compile, so it stays in one file.
#pragma once

#include <span>
#include <vector>

#include "geometry/plane/polygon.hpp"

namespace fleetpact::partition {

/// A connected part of the plane. The outline runs anticlockwise, and the holes clockwise.
struct Patch {
  Polygon outline;
  std::vector<Polygon> holes{};

  double area() const {
    double sum = signed_area(outline);
    for (const Polygon& hole : holes) sum += signed_area(hole);
    return sum;
  }
  bool contains(Point p) const {
    return encloses(outline, p) &&
           std::ranges::none_of(holes, [&](const Polygon& hole) { return encloses(hole, p); });
  }
};

/// No two overlap.
using Patches = std::vector<Patch>;

Patches intersection(const Patches& a, const Patches& b);
Patches difference(const Patches& a, const Patches& b);
/// The Minkowski sum with a disc, or for a negative radius the erosion by one. It may be off by 3% of the
/// radius. Empty in the rare case that Boost finds no valid result.
Patches grown(const Patches& patches, double radius);

}  // namespace fleetpact::partition
