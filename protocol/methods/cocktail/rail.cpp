#include "protocol/methods/cocktail/rail.hpp"

#include "protocol/motion/legs.hpp"

#include <algorithm>

namespace fleetpact::cocktail {
namespace {

constexpr double kArcRounding = 1e-6;

}  // namespace

Rail::Rail(const Mission& mission, std::size_t leg, Point here)
    : points_(route_points(mission)), has_inertia_(mission.body.accel.has_value()) {
  if (leg % 2 == 1) std::ranges::reverse(points_);
  const auto off_stretch = [&](std::size_t end) {
    return distance(here, Segment{points_[end - 1], points_[end]});
  };
  for (std::size_t end = 2; end < points_.size(); ++end) {
    if (off_stretch(end) < off_stretch(next_) - kArcRounding) next_ = end;
  }
  for (std::size_t end = next_ + 1; end < points_.size(); ++end) {
    beyond_next_ += distance(points_[end - 1], points_[end]);
  }
}

Point Rail::steer(const Senses& senses) {
  const Point here = senses.pose.position;
  while (distance(here, points_[next_]) < kArcRounding) {
    if (next_ + 1 == points_.size() || (has_inertia_ && senses.velocity != Point{})) return {};
    ++next_;
    beyond_next_ -= distance(points_[next_ - 1], points_[next_]);
  }
  return points_[next_] - here;
}

}  // namespace fleetpact::cocktail
