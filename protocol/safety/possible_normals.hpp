// The widest strip between two convex sets, when the place of one of them is known only to within an error.
#pragma once

#include <vector>

#include "geometry/plane/convex.hpp"

namespace fleetpact {

/// The unit vectors from `first` anticlockwise to `last`, which is at most half a turn.
struct NormalCone {
  Point first;
  Point last;
  Point corner;  ///< The corner of the known set that is the farthest in each of these directions.

  /// The greatest dot(vector, n) over its unit vectors n.
  double most_along(Point vector) const;
};

/// Cones that hold the normal of separation(known, other), wherever `other` is within `error` of `sensed`,
/// provided that it overlaps `known` by no more than kTouchDepth. If no such place is left, neither is a
/// cone.
std::vector<NormalCone> possible_normals(const Convex& known, const Convex& sensed, double error);

}  // namespace fleetpact
