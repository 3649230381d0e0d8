// A scan in the robot's configuration space: the robot shrinks to a point at the origin, and what it sees
// grows by its shape. Since it only translates, a step is then a segment from the origin.
#pragma once

#include <optional>
#include <vector>

#include "protocol/core/mind.hpp"

namespace fleetpact::cocktail {

/// One convex part of a visible object.
struct VisibleObject {
  const Echo* echo = nullptr;
  Convex grown;
  double d_min = 0;  ///< From the robot's outline.
  Point towards;     ///< A unit vector along the line of minimum distance.

  bool is(Echo::Kind kind) const { return echo->kind == kind; }
  bool is_moving() const { return echo->velocity != Point{}; }
  /// Empty for an obstacle.
  std::optional<RobotId> robot() const {
    return is(Echo::Kind::robot) ? std::optional(echo->robot) : std::nullopt;
  }
  /// How near the robot comes on a straight way between two places, given from where it is.
  double gap_along(Point from, Point to) const { return gap(Convex(Segment{from, to}), grown); }
};

/// They point into `senses`.
std::vector<VisibleObject> visible_objects(const Shape& shape, const Senses& senses);

}  // namespace fleetpact::cocktail
