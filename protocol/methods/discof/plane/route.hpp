// A robot's window: its way from its head for the next β pitches, with a price on each conflict that the
// others' chains and forecasts let it predict.
#pragma once

#include "protocol/methods/discof/plane/cost_field.hpp"

namespace fleetpact::discof::plane {

struct Route {
  /// It ends at the goal, or where the robot may stop. Empty if there is no way.
  Passages passages;
  /// The first robot that it would meet head-on.
  const Intent* oncoming = nullptr;
};

/// `caution` scales those prices.
Route find_route(const Network& network, const Intent& mine, const CostField& field, View others,
                 double caution = 1);

/// Its corners, for a Forecast.
std::vector<Point> corners_of(std::span<const Passage> passages);

}  // namespace fleetpact::discof::plane
