#pragma once

#include <vector>

#include "geometry/plane/box_tree.hpp"
#include "geometry/plane/planner.hpp"

namespace fleetpact::planner {

/// The margin of a way that may touch what it passes.
inline constexpr double kTouching = -kTouchDepth;

/// Where the body of one request may go: the floor plan, less what it is asked to avoid.
class FreeSpace {
 public:
  FreeSpace(const FloorPlan& floor, const PlanRequest& request);

  const Shape& shape() const { return shape_; }
  /// The margin that a way keeps where there is room.
  double comfort() const { return shape_.half_width() / 4; }

  bool avoids_any_in(const Box& box) const { return !avoid_.empty() && !tree_.meeting(box).empty(); }
  /// The nearest point of a wall or, if one is within `enough`, of a set to avoid. It is `p` where `p`
  /// is blocked.
  Point nearest_blocked(Point p, double enough) const;

  bool fits(const Pose& from, const Pose& to, double margin) const;
  bool fits(const Path& path) const;
  /// Whether it can go straight, facing along the way.
  bool can_drive(Point from, Point to, double margin) const;
  bool can_turn(Point at, double from, double to) const;

 private:
  const FloorPlan& floor_;
  Shape shape_;
  Region avoid_;
  BoxTree tree_;
};

}  // namespace fleetpact::planner
