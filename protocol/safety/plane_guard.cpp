#include "protocol/safety/plane_guard.hpp"

#include <algorithm>
#include <utility>

namespace fleetpact {

bool PlaneGuard::Front::is_crossed_by(const Region& claim) const {
  return claim[2 * piece].support(normal) > limit || claim[(2 * piece) + 1].support(normal) > limit;
}

PlaneGuard::PlaneGuard(RobotId self, const Body& body, double tick_seconds)
    : self_(self), dynamics_(body, tick_seconds), tick_seconds_(tick_seconds) {}

void PlaneGuard::open(const Senses& senses) {
  pose_ = senses.pose;
  fronts_.clear();
  if (senses.bodies.empty()) return;
  const Region own = dynamics_.envelope(pose_, dynamics_.move_at(senses.velocity));
  for (const SensedBody& other : senses.bodies) add_fronts(own, other);
}

void PlaneGuard::add_fronts(const Region& own, const SensedBody& other) {
  const Dynamics dynamics(*other.body, tick_seconds_);
  // Half of a gap this wide is more than any piece can use.
  const double least_gap =
      distance(pose_.position, other.pose.position) - dynamics_.horizon() - dynamics.horizon();
  if (least_gap > 4 * dynamics_.horizon()) return;
  for (const Convex& theirs : dynamics.envelope(other.pose, dynamics.move_at(other.velocity))) {
    for (std::size_t piece = 0; piece < own.size(); ++piece) {
      // In the order of the ids, so that both robots round alike and break ties alike.
      const Separation strip =
          self_ < other.id ? separation(own[piece], theirs) : separation(theirs, own[piece]);
      const Point normal = self_ < other.id ? strip.normal : -strip.normal;
      constexpr double kRounding = 1e-10;
      const double share = std::max(kRounding, (strip.gap - kStandoff) / 2);
      // Envelopes can come to overlap while a body brakes in a curve. Both then brake until they are apart.
      const double limit = strip.gap < -kTouchDepth ? -kInfinity : own[piece].support(normal) + share;
      fronts_.push_back({other.id, piece, normal, limit});
    }
  }
}

Region PlaneGuard::claim(const Pose& next) const {
  Region claim;
  claim.reserve(2 * dynamics_.shape().pieces());
  for (std::size_t piece = 0; piece < dynamics_.shape().pieces(); ++piece) {
    claim.push_back(dynamics_.shape().swept_piece(piece, pose_, next));
    claim.push_back(dynamics_.envelope(piece, next, next.position - pose_.position));
  }
  return claim;
}

bool PlaneGuard::admits(const Pose& next) const {
  if (fronts_.empty()) return true;
  const Region wanted = claim(next);
  return std::ranges::none_of(fronts_, [&](const Front& front) { return front.is_crossed_by(wanted); });
}

std::vector<RobotId> PlaneGuard::objectors(const Pose& next) const {
  const Region wanted = claim(next);
  std::vector<RobotId> robots;
  for (const Front& front : fronts_) {
    if ((robots.empty() || robots.back() != front.neighbour) && front.is_crossed_by(wanted)) {
      robots.push_back(front.neighbour);
    }
  }
  return robots;
}

SafeRange smallest_safe_range(std::span<const Mission> fleet, double tick_seconds) {
  if (fleet.size() < 2) return {};
  std::vector<double> horizons;
  for (const Mission& robot : fleet) horizons.push_back(Dynamics(robot.body, tick_seconds).horizon());
  SafeRange range;
  double both = 0;
  for (std::size_t* robot : {&range.first, &range.second}) {
    const auto farthest = std::ranges::max_element(horizons);
    *robot = static_cast<std::size_t>(farthest - horizons.begin());
    both += std::exchange(*farthest, 0);
  }
  range.raise_to(both);
  return range;
}

}  // namespace fleetpact
