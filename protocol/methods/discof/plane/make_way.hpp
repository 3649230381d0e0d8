// Priority inheritance on the heads of chains. A robot's way is cleared by sending each one that is in it to
// the nearest place off it. That one inherits the right to have its own way cleared, and a push that fails is
// taken back and tried another way. Nothing here depends on time: the turns see to it that the moves are made
// in order.
#pragma once

#include "protocol/methods/discof/plane/cost_field.hpp"

namespace fleetpact::discof::plane {

struct Manoeuvre {
  /// Who drives what, in the order of their turns.
  std::vector<std::pair<RobotId, Passage>> moves;
  double cost = 0;  ///< About the metres that it loses, to all together.
};

struct Push {
  const Intent& pusher;
  const CostField& field;
  std::span<const Passage> route;  ///< From the pusher's head.
  View movable;
  View fixed;
  /// Whether the pusher backs out, to let by a robot that has no other way off its route.
  bool may_retreat = false;
};

/// It takes the pusher past the first robot on its route. Empty if that cannot be done.
std::optional<Manoeuvre> make_way(const Network& network, const Push& push);

}  // namespace fleetpact::discof::plane
