#include "protocol/methods/pact/arbiters/late_rulings.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "protocol/safety/plane_guard.hpp"

namespace fleetpact::pact {
namespace {

constexpr double kSamePoint = 1e-5;

/// Whether both are the same push, or neither is one.
bool is_same_push(const std::optional<ForcedRequest>& a, const std::optional<ForcedRequest>& b) {
  if (!a || !b) return !a && !b;
  return a->priority == b->priority && a->depth == b->depth && !a->way.empty() && !b->way.empty() &&
         distance(a->way.back(), b->way.back()) < kSamePoint;
}

/// What is left of a grant along `granted` for a robot that is about to drive `way`. Empty if the two part.
std::optional<double> grant_left(const Polyline& granted, double grant, const Polyline& way) {
  if (granted.empty() || way.empty() || distance(way.front(), granted) > kSamePoint) return std::nullopt;
  const double driven = arc_of(way.front(), granted);
  const double left = std::max(0.0, std::min(grant, length_of(granted)) - driven);
  if (distance(point_at(way, left), point_at(granted, driven + left)) > kSamePoint) return std::nullopt;
  return left;
}

/// For a push that the robot has not taken yet.
std::optional<Ruling> push_for(const Report& now, Ruling ruling) {
  Polyline& way = ruling.forced->way;
  if (way.empty()) return std::nullopt;
  if (distance(now.position, way) > kSamePoint)
    return Ruling{.forced = now.forced, .waiting_on = {ruling.forced->pusher}, .in_turn = true};
  const double driven = arc_of(now.position, way);
  if (driven > 0 && length_of(way) - driven < kStandoff) return std::nullopt;
  way = beyond(way, driven);
  ruling.grant = std::max(0.0, ruling.grant - driven);
  return ruling;
}

std::optional<Ruling> carried_over(const Report& then, Ruling ruling, const Report& now) {
  const bool pushes = ruling.is_new_way && ruling.forced;
  if (!pushes || !is_same_push(ruling.forced, now.forced)) {
    if (!is_same_push(then.forced, now.forced)) return std::nullopt;
    if (pushes) return push_for(now, std::move(ruling));
  }
  if (now.way() == nullptr) return ruling;
  const Polyline* granted = ruling.forced ? &ruling.forced->way : then.way();
  const std::optional<double> left =
      granted != nullptr ? grant_left(*granted, ruling.grant, *now.way()) : std::nullopt;
  if (!left) return std::nullopt;
  ruling.grant = *left;
  ruling.is_new_way = false;
  return ruling;
}

}  // namespace

void LateRulings::take(const Link& link) {
  if (link.ruling() == nullptr) return;
  const auto found = std::ranges::lower_bound(cases_, *link.ruled_on(), {}, &Case::tick);
  if (found != cases_.end() && found->tick == link.ruled_on() && !found->ruling)
    found->ruling = *link.ruling();
}

std::optional<Ruling> LateRulings::open(Tick tick, const Report& report, const Link& link) {
  // A ruling is first used in the tick after it has come.
  while (!cases_.empty() && tick - cases_.front().tick > link.life() + 1) cases_.pop_front();
  if (link.lag() == 0) return std::nullopt;
  cases_.push_back({tick, report});
  for (const auto& old : std::views::reverse(cases_)) {
    if (!old.ruling) continue;
    if (std::optional<Ruling> ruling = carried_over(old.report, *old.ruling, report)) return ruling;
  }
  return std::nullopt;
}

}  // namespace fleetpact::pact
