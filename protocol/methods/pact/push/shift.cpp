#include "protocol/methods/pact/push/shift.hpp"

#include <algorithm>
#include <numbers>

namespace fleetpact::pact {
namespace {

/// In radii: the longest straight shift, and the most that one may cost.
constexpr double kLongestShift = 3;
constexpr double kDearestShift = 12;

double cost_of_shift(const Segment& move, std::span<const Obstacle> near) {
  double cost = distance(move.from, move.to);
  for (const Obstacle& obstacle : near) {
    if (!obstacle.is_hit_by(move)) continue;
    if (obstacle.is_firm()) return kInfinity;
    cost += obstacle.toll_by_metre * (obstacle.apart - distance(obstacle.centre, move));
  }
  return cost;
}

template <class Allowed>
std::optional<Polyline> cheapest_shift(const Surroundings& around, const Allowed& is_allowed) {
  constexpr int kHeadings = 24;
  constexpr int kSteps = 48;
  const Point start = around.push().report.position;
  const double radius = around.push().view.radius();
  std::vector<Obstacle> near;
  around.gather(start, kLongestShift, near);
  std::optional<Polyline> best;
  double least = kDearestShift * radius;
  for (int turn = 0; turn < kHeadings; ++turn) {
    const Point step =
        kLongestShift * radius / kSteps * direction_of(2 * std::numbers::pi * turn / kHeadings);
    int steps = 1;
    while (steps <= kSteps && !around.is_clear(start + (steps * step))) ++steps;
    if (steps > kSteps) continue;
    const Segment move{start, start + (steps * step)};
    const double cost = cost_of_shift(move, near);
    if (cost >= least || !is_allowed(move)) continue;
    least = cost;
    best = Polyline{start, move.to};
  }
  return best;
}

/// Whether `other` has waited in vain, right up against a robot that wants to move too.
bool is_wedged(const OtherRobot& other, const Push& push) {
  const View& view = push.view;
  const auto wants_to_move = [&](RobotId id) {
    const auto other = std::ranges::find(view.others, id, [](const OtherRobot& any) { return any.body.id; });
    return id == push.robot || (other != view.others.end() && other->rank());
  };
  return std::ranges::any_of(other.report->immobile, [&](const Disc& disc) {
    const double touching = view.apart(other.body.radius + disc.radius) + (kSpare * view.radius());
    return distance(other.body.centre, disc.centre) < touching && wants_to_move(disc.id);
  });
}

}  // namespace

std::optional<Polyline> shift_aside(const Surroundings& around) {
  using enum partition::RegionKind;
  if (around.start() != open && around.start() != flow) return std::nullopt;
  const Push& push = around.push();
  return cheapest_shift(around, [&](const Segment& move) {
    return push.view.partition().allows(move, push.report.radius) && around.is_out_of_the_way(move.to);
  });
}

std::optional<Polyline> retreat(const Surroundings& around) {
  const Push& push = around.push();
  const Claim& claim = push.pushing.front();
  const bool is_retreating = claim.way->size() == 2 &&
                             push.view.partition().is_against_flow({claim.way->front(), claim.way->back()});
  if (!around.is_single_file() || (!is_retreating && !is_wedged(*claim.other, push))) return std::nullopt;
  const Shape disc = Shape::disc(push.report.radius);
  return cheapest_shift(around, [&](const Segment& move) {
    return push.view.partition().floor().fits({disc, {move.from}, {move.to}}, 0);
  });
}

}  // namespace fleetpact::pact
