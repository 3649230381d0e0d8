#pragma once

#include <cstddef>
#include <vector>

#include "geometry/pose.hpp"

namespace fleetpact {

/// A non-uniform rational B-spline.
struct Nurbs {
  static constexpr std::size_t kMaxDegree = 10;

  std::size_t degree = 1;
  std::vector<Point> points{};
  std::vector<double> weights{};  ///< One for each point, or none if all are equal.
  std::vector<double> knots{};    ///< With none they are even, and the curve ends on its outer points.

  /// With no knots, and a degree one less than its points, it is their Bézier curve.
  static Nurbs bezier(const std::vector<Point>& points) { return {points.size() - 1, points}; }

  /// Whether it has more points than its degree, positive weights, and points + degree + 1 knots that never
  /// fall and leave it some length.
  bool is_valid() const;
  /// A polyline that keeps within about 2 mm of a valid curve, from end to end.
  std::vector<Point> flattened() const;
};

}  // namespace fleetpact
