#include "protocol/methods/cocktail/stepper.hpp"

#include "geometry/plane/bisect.hpp"

#include <algorithm>

namespace fleetpact::cocktail {

Stepper::Stepper(const Rules& rules, const Body& body)
    : rules_(rules), dynamics_(body, rules.tick_seconds), r_v_(body.sight()), cycle_(body.cycle) {}

double Stepper::pace(double length, std::int64_t ticks) const {
  const auto count = static_cast<double>(ticks);
  const auto can_stop = [&](double move) {
    return (count * move) + dynamics_.braking_distance(move) <= length;
  };
  const double fast = std::min(dynamics_.longest_move(), length / count);
  if (fast <= dynamics_.sharpest_change() || can_stop(fast)) return fast;
  constexpr int kHalvings = 30;
  return bisect(dynamics_.sharpest_change(), fast, kHalvings, can_stop).first;
}

Stride Stepper::longest_stride(const CollisionFront& front, Point way, Point last_move,
                               std::int64_t ticks) const {
  const Point wish = pace(norm(way), ticks) * unit(way);
  const auto stride_at = [&](double share) {
    return Stride{dynamics_.limited(share * wish, last_move), ticks};
  };
  // A body with inertia may have to brake harder than any of these, which it does without a command.
  constexpr double kShortest = 1.0 / 1024;
  double share = 1;
  while (!front.admits(stride_at(share))) {
    share /= 2;
    if (share < kShortest) return {{}, 0};
  }
  if (share == 1) return stride_at(share);
  for (const double more : {share / 2, share / 4, share / 8}) {
    if (front.admits(stride_at(share + more))) share += more;
  }
  return stride_at(share);
}

double Stepper::begin(const Senses& senses, std::span<const VisibleObject> objects, Point way) {
  next_look_ = senses.tick + cycle_;
  expected_tick_ = senses.tick;
  expected_place_ = senses.pose.position;
  left_ = {{}, 0};
  if (way == Point{}) return 0;
  const CollisionFront front(rules_, dynamics_, r_v_, objects);
  const Point last_move = dynamics_.move_at(senses.velocity);
  // Close to others it cannot move blindly, so it moves in the cycle's first ticks and rests for the others.
  for (std::int64_t ticks = cycle_; ticks > 0; ticks /= 2) {
    const Stride stride = longest_stride(front, way, last_move, ticks);
    // A body that cannot slow down enough at once must not keep that pace for the rest of the cycle.
    const bool overshoots =
        ticks > 1 && (dot(stride.move, way) < 0 || norm(stride.move) > pace(norm(way), ticks) + 1e-9);
    if (!overshoots && stride.length() > left_.length()) left_ = stride;
  }
  return left_.length();
}

std::optional<Pose> Stepper::motion(const Senses& senses) {
  // The front admitted the rest of the step only from this place, in this tick.
  constexpr double kRounding = 1e-6;
  if (senses.tick != expected_tick_ || distance(senses.pose.position, expected_place_) > kRounding)
    left_.ticks = 0;
  if (left_.ticks == 0) return std::nullopt;
  --left_.ticks;
  ++expected_tick_;
  expected_place_ = senses.pose.position + left_.move;
  return Pose{expected_place_, senses.pose.heading};
}

}  // namespace fleetpact::cocktail
