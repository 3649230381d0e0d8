#pragma once

#include <cstddef>
#include <vector>

#include "protocol/core/mind.hpp"

namespace fleetpact::cocktail {

/// One trip of a robot that may not leave its route, and so can only wait for what is in its way.
class Rail {
 public:
  /// From anywhere on the route, since the robot may have restarted.
  Rail(const Mission& mission, std::size_t leg, Point here);

  /// The way to the next waypoint. A body with `accel` comes to rest at each, so as not to swing wide.
  Point steer(const Senses& senses);
  /// Along the route, from a place on the current stretch.
  double distance_left(Point here) const { return distance(here, points_[next_]) + beyond_next_; }

 private:
  std::vector<Point> points_;
  bool has_inertia_;
  std::size_t next_ = 1;
  double beyond_next_ = 0;
};

}  // namespace fleetpact::cocktail
