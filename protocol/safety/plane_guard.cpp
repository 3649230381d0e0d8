#include "protocol/safety/plane_guard.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace fleetpact {

namespace {

/// The part of a strip that each of two robots may take. Never quite nothing, or rounding would forbid a move
/// along the front.
double share_of(double gap) {
  constexpr double kLeastShare = 1e-10;
  return std::max(kLeastShare, (gap - kStandoff) / 2);
}

bool needs_room_to_stop(const Dynamics& dynamics, Point velocity) {
  return dynamics.envelope_length(norm(dynamics.move_at(velocity))) > 0;
}

}  // namespace

bool PlaneGuard::Front::is_crossed_by(const Region& claim) const {
  assert((2 * piece) + 1 < claim.size());
  const auto crosses = [this](const Convex& part) {
    if (!cone) return part.support(normal) > limit;
    return std::ranges::any_of(part.corners(), [&](Point corner) {
      return cone->most_along(corner - cone->corner) + part.radius() > limit;
    });
  };
  return crosses(claim[2 * piece]) || crosses(claim[(2 * piece) + 1]);
}

PlaneGuard::PlaneGuard(RobotId self, const Body& body, double tick_seconds, double sensor_error)
    : self_(self), dynamics_(body, tick_seconds), tick_seconds_(tick_seconds), sensor_error_(sensor_error) {
  assert(self != kArbiter && sensor_error >= 0);
}

void PlaneGuard::open(const Senses& senses) {
  pose_ = senses.pose;
  fronts_.clear();
  if (senses.bodies.empty()) return;
  needs_room_to_stop_ = needs_room_to_stop(dynamics_, senses.velocity);
  const Region own = dynamics_.envelope(pose_, dynamics_.move_at(senses.velocity));
  for (const SensedBody& other : senses.bodies) add_fronts(own, other);
}

void PlaneGuard::add_fronts(const Region& own, const SensedBody& other) {
  assert(other.id != self_ && other.body != nullptr);
  const Dynamics dynamics(*other.body, tick_seconds_);
  // Half of a gap this wide is more than any piece can use.
  const double least_gap = distance(pose_.position, other.pose.position) - dynamics_.horizon() -
                           dynamics.horizon() - sensor_error_;
  if (least_gap > 4 * dynamics_.horizon()) return;
  const bool may_overlap = needs_room_to_stop_ || needs_room_to_stop(dynamics, other.velocity);
  for (const Convex& theirs : dynamics.envelope(other.pose, dynamics.move_at(other.velocity))) {
    for (std::size_t piece = 0; piece < own.size(); ++piece) {
      sensor_error_ > 0 ? add_possible_fronts(other.id, piece, own[piece], theirs, may_overlap)
                        : add_exact_front(other.id, piece, own[piece], theirs);
    }
  }
}

void PlaneGuard::add_exact_front(RobotId neighbour, std::size_t piece, const Convex& own,
                                 const Convex& theirs) {
  // In the order of the ids, so that both robots round alike and break ties alike.
  const Separation strip = self_ < neighbour ? separation(own, theirs) : separation(theirs, own);
  const Point normal = self_ < neighbour ? strip.normal : -strip.normal;
  assert(std::abs(dot(normal, normal) - 1) < 1e-6);
  // Envelopes can come to overlap while a body brakes in a curve. Both then brake until they are apart.
  const double limit = strip.gap < -kTouchDepth ? -kInfinity : own.support(normal) + share_of(strip.gap);
  // The front leaves the neighbour all of its envelope, so it can always brake.
  assert(limit <= -theirs.support(-normal) + (2 * kTouchDepth));
  fronts_.push_back({neighbour, piece, normal, limit});
}

void PlaneGuard::add_possible_fronts(RobotId neighbour, std::size_t piece, const Convex& own,
                                     const Convex& theirs, bool may_overlap) {
  const double least_gap = gap(own, theirs) - sensor_error_;
  const bool must_brake = may_overlap && least_gap < -kTouchDepth;
  const std::vector<NormalCone> cones =
      must_brake ? std::vector<NormalCone>{} : possible_normals(own, theirs, sensor_error_);
  // Sets that are surely apart have a strip between them.
  assert(least_gap < 0 || !cones.empty());
  if (cones.empty()) fronts_.push_back({neighbour, piece, {1, 0}, -kInfinity});
  for (const NormalCone& cone : cones) {
    // The robot's own envelope is on its side, so it can always brake.
    assert(own.support(cone.first) <= dot(cone.corner, cone.first) + own.radius() + kTouchDepth);
    fronts_.push_back({neighbour, piece, {}, own.radius() + share_of(least_gap), cone});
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
  // No comparison with what is not a number is true, so such a move would cross no front.
  if (!std::isfinite(next.position.x + next.position.y + next.heading)) return false;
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

SafeRange smallest_safe_range(std::span<const Mission> fleet, double tick_seconds, double sensor_error) {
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
  assert(range.first != range.second);
  range.raise_to(both + sensor_error);
  return range;
}

}  // namespace fleetpact
