#pragma once

#include <optional>
#include <vector>

#include "protocol/methods/precedence/orders/ordering.hpp"

namespace fleetpact::precedence {

/// How far each robot gets if all drive on for as long as any can. Who drives when makes no difference, since
/// no step takes anything from another robot. So a cycle is unsafe just if it stops somebody here.
struct Rehearsal {
  explicit Rehearsal(const Ordering& ordering);

  /// Goes on from `reach`, under orders that still allow all that has been rehearsed.
  void play_on(const Ordering& ordering);
  /// How many do not get to the ends of their courses.
  std::size_t stopped() const;

  std::vector<Stretch> reach;  ///< Beyond its course for a robot that claims its goal, as that will leave.
  std::vector<std::optional<End>> stopped_by;  ///< Empty for a robot that arrives.
};

}  // namespace fleetpact::precedence
