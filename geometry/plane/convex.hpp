// The one primitive behind every distance in the plane. It takes no allocation.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "geometry/plane/vector.hpp"

namespace fleetpact {

/// All points within a radius of a convex hull: a disc, a capsule, a polygon, or one with round corners.
class Convex {
 public:
  static constexpr std::size_t kMaxCorners = 16;

  explicit Convex(Point centre, double radius = 0) : corners_{centre}, size_(1), radius_(radius) {}
  explicit Convex(const Segment& spine, double radius = 0)
      : corners_{spine.from, spine.to}, size_(spine.from == spine.to ? 1 : 2), radius_(radius) {}
  /// Of at least one point and up to 2 * kMaxCorners, of which up to kMaxCorners may be on the hull.
  static Convex hull(std::span<const Point> points, double radius = 0);
  /// Of two sets, with the larger radius.
  static Convex hull(const Convex& a, const Convex& b);

  /// Anticlockwise.
  std::span<const Point> corners() const { return {corners_.data(), size_}; }
  double radius() const { return radius_; }
  Box bounds() const { return Box::of(corners()).grown(radius_); }
  /// The mean of its corners.
  Point middle() const;
  /// The greatest dot(p, direction) over its points p, for a unit vector.
  double support(Point direction) const;

  Convex grown(double by) const;
  /// Taken from a body's own frame to the map's.
  Convex placed(const Pose& pose) const;

 private:
  std::array<Point, kMaxCorners> corners_;
  std::size_t size_;
  double radius_;
};

/// The widest strip between two sets. It runs from a.support(normal) to -b.support(-normal).
struct Separation {
  double gap = 0;  ///< Their distance. Where they overlap it is negative: the shortest push that parts them.
  Point normal;    ///< A unit vector from the first set towards the second.
};

Separation separation(const Convex& a, const Convex& b);

inline double gap(const Convex& a, const Convex& b) { return separation(a, b).gap; }

}  // namespace fleetpact
