#include "protocol/methods/pact/push/push.hpp"

#include <algorithm>

#include "protocol/methods/pact/push/hole_search.hpp"
#include "protocol/methods/pact/push/shift.hpp"

namespace fleetpact::pact {
namespace {

/// The origin presses on when a push comes round to it, and no robot is pushed past a spot that it has
/// only to touch.
bool presses_on(const SpaceRequest& request, const Surroundings& around) {
  return request.priority == around.pusher().priority ||
         (request.stay == 0 && !around.push().report.home &&
          distance(request.transition.back(), request.spot) < 1e-6);
}

/// As much of the way that the robot is taking anyway as it needs, if that will do.
std::optional<Polyline> own_way_out(const Surroundings& around) {
  const Report& report = around.push().report;
  const Polyline* own = report.way();
  if (own == nullptr || own->size() < 2) return std::nullopt;
  // A forced way is kept whole, as it may lead out of a dead end.
  if (report.forced) return around.is_clear(own->back()) ? std::optional(*own) : std::nullopt;
  if (!around.is_out_of_the_way(own->back()))
    return presses_on(*report.personal, around) ? std::optional(*own) : std::nullopt;
  const double length = length_of(*own);
  double arc = 0;
  while (arc < length && !around.is_out_of_the_way(point_at(*own, arc)))
    arc += around.push().view.radius() / 4;
  return head_of(*own, arc);
}

bool is_open(const Polyline& way, const Surroundings& around) {
  return way.size() >= 2 && std::ranges::none_of(around.obstacles(), [&](const Obstacle& obstacle) {
           return obstacle.is_firm() && runs_into(way, obstacle.centre, obstacle.apart);
         });
}

}  // namespace

std::optional<Polyline> way_out(const Push& push) {
  const Surroundings around(push);
  if (std::optional<Polyline> own = own_way_out(around); own && is_open(*own, around)) return own;
  if (std::optional<Polyline> shift = shift_aside(around)) return shift;
  std::optional<Polyline> lawful = way_towards_hole(around);
  const Disc& pusher = push.pushing.front().other->body;
  if (lawful && !runs_into(*lawful, pusher.centre, around.apart(pusher))) return lawful;
  std::optional<Polyline> back = retreat(around);
  return back ? back : lawful;
}

}  // namespace fleetpact::pact
