#include "protocol/floor/plane_floor.hpp"

#include <algorithm>
#include <utility>

#include "geometry/plane/floor_plan.hpp"

namespace fleetpact {
namespace {

bool crosses(const Region& claim, const PlaneFloor::Front& front) {
  return claim[2 * front.piece].support(front.normal) > front.limit ||
         claim[(2 * front.piece) + 1].support(front.normal) > front.limit;
}

}  // namespace

PlaneFloor::PlaneFloor(RobotId self, const Body& body, double tick_seconds, const FloorPlan* plan)
    : self_(self), dynamics_(body, tick_seconds), tick_seconds_(tick_seconds), plan_(plan) {}

void PlaneFloor::open(const Senses& senses) {
  pose_ = senses.pose;
  move_ = dynamics_.move_at(senses.velocity);
  fronts_.clear();
  granted_.clear();
  if (senses.bodies.empty()) return;
  const Region own = dynamics_.envelope(pose_, move_);
  for (const SensedBody& other : senses.bodies) add_fronts(own, other);
}

void PlaneFloor::add_fronts(const Region& own, const SensedBody& other) {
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

Region PlaneFloor::claim(const Pose& next) const {
  Region claim;
  claim.reserve(2 * dynamics_.shape().pieces());
  for (std::size_t piece = 0; piece < dynamics_.shape().pieces(); ++piece) {
    claim.push_back(dynamics_.shape().swept_piece(piece, pose_, next));
    claim.push_back(dynamics_.envelope(piece, next, next.position - pose_.position));
  }
  return claim;
}

bool PlaneFloor::admits(const Pose& next) const {
  if (fronts_.empty() && granted_.empty()) return true;
  const Region wanted = claim(next);
  return std::ranges::none_of(fronts_, [&](const Front& front) { return crosses(wanted, front); }) &&
         gap(wanted, granted_) >= 0;
}

std::vector<RobotId> PlaneFloor::objectors(const Pose& next) const {
  const Region wanted = claim(next);
  std::vector<RobotId> robots;
  for (const Front& front : fronts_) {
    if ((robots.empty() || robots.back() != front.neighbour) && crosses(wanted, front)) {
      robots.push_back(front.neighbour);
    }
  }
  return robots;
}

bool PlaneFloor::clears_walls(const Pose& next) const {
  if (plan_ == nullptr) return true;
  const Point move = next.position - pose_.position;
  const Pose stop{next.position + (dynamics_.braking_distance(norm(move)) * unit(move)), next.heading};
  return plan_->fits({dynamics_.shape(), pose_, next}, -kTouchDepth) &&
         (stop == next || plan_->fits({dynamics_.shape(), next, stop}, -kTouchDepth));
}

std::optional<Pose> PlaneFloor::filter(const Pose& wish) const {
  if (!std::isfinite(norm(wish.position) + wish.heading)) return std::nullopt;
  const Pose boldest{pose_.position + dynamics_.limited(wish.position - pose_.position, move_), wish.heading};
  if (admits(boldest) && clears_walls(boldest)) return boldest;
  const Pose meekest{pose_.position + dynamics_.braked(move_), pose_.heading};
  std::optional<Pose> best;
  double share = 0;
  constexpr int kHalvings = 8;
  for (int halvings = 1; halvings <= kHalvings; ++halvings) {
    const double bolder = share + std::ldexp(1, -halvings);
    if (const Pose next = between(meekest, boldest, bolder); admits(next) && clears_walls(next)) {
      best = next;
      share = bolder;
    }
  }
  return best;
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
