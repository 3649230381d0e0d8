#pragma once

#include "geometry/plane/vector.hpp"

namespace fleetpact::cocktail {

/// The dynamic M-line of section 3.3, from the hit point H to the target T.
class MLine {
 public:
  /// The robot is at H.
  MLine(Point hit_point, Point target) : hit_point_(hit_point), target_(target) {}

  Point hit_point() const { return hit_point_; }

  /// Rule 1 of section 3.4: H goes with the robot that it is attached to.
  void shift(Point by) { hit_point_ = hit_point_ + by; }

  /// Takes the robot's next position. Tells whether it has just met the line between H and T, and gained
  /// at least `least_gain` by it.
  bool is_met(Point here, double least_gain) {
    const Point line = target_ - hit_point_;
    const Point offset = here - hit_point_;
    const double side = cross(unit(line), offset);
    const bool crossed = side_ != 0 && side * side_ <= 0;
    side_ = side;
    return crossed && dot(offset, line) < dot(line, line) &&
           distance(here, target_) <= norm(line) - least_gain;
  }

 private:
  Point hit_point_;
  Point target_;
  double side_ = 0;  ///< How far to the left of the line the robot last was.
};

}  // namespace fleetpact::cocktail
