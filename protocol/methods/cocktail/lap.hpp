// Notices that a robot has followed a boundary all the way round, and tells what that proves.
//
// A walk in discrete steps never returns to H itself, and may circle where H is not. So the robot leaves
// marks, each twice as far along as the last, and watches for any of them.
#pragma once

#include <optional>
#include <vector>

#include "geometry/plane/vector.hpp"
#include "protocol/methods/cocktail/rules.hpp"

namespace fleetpact::cocktail {

struct Loop {
  double length = 0;
  /// The target lies on the side on which the boundary was, however the robot might go.
  bool cuts_off_target = false;
  bool is_certain = false;  ///< See Boundary::is_certain. It held all the way round.
};

class Lap {
 public:
  /// A robot that passes a mark within `tolerance`, the same way as before, has come back to it.
  Lap(Side side, double tolerance) : side_(side), tolerance_(tolerance), next_mark_(2 * tolerance) {}

  /// Takes the robot's next position and the target, both from H, where the walk began.
  std::optional<Loop> walk_to(Point here, Point target, bool is_certain);
  double nearest_to_target() const { return nearest_to_target_; }

 private:
  /// Sums over the walk so far. A loop's own are their differences.
  struct Odometer {
    double length = 0;
    double area = 0;     ///< Doubled, and positive for an anticlockwise loop.
    double winding = 0;  ///< Radians round the target.
    int doubts = 0;
  };
  struct Mark {
    Point place;
    Point direction;
    Odometer reading;
  };

  Side side_;
  double tolerance_;
  double next_mark_;
  Point last_;
  double nearest_to_target_ = kInfinity;
  Odometer odometer_;
  std::vector<Mark> marks_;
};

}  // namespace fleetpact::cocktail
