// Where a pushed robot goes (section V-E).
//
// The paper sends it along an averaged pushing vector, which takes no account of walls and can wedge it
// into a corner. Here it takes the cheapest straight shift, or else searches the flows for a hole. Every
// robot that would have to be pushed in turn adds to the cost. Its own pusher costs the most, so that a
// push turns back only where nothing else is possible, as in a dead end.
#pragma once

#include "protocol/methods/pact/view.hpp"

namespace fleetpact::pact {

struct Push {
  RobotId robot{};
  const Report& report;
  const View& view;
  std::span<const Claim> claims;   ///< All in the view.
  std::span<const Claim> pushing;  ///< Those that it stands in, the highest first. There is at least one.
};

/// From where the robot is, to the first spot that is clear of those claims and of the origin's. It is the
/// way that the robot was taking anyway, if that will do. Empty if there is no such spot.
std::optional<Polyline> way_out(const Push& push);

}  // namespace fleetpact::pact
