// A robot that has come to an obstacle whose label is another's may flip it and go first, if that is
// expected to save time and cannot lead to a deadlock.
#pragma once

#include <optional>
#include <vector>

#include "protocol/methods/rmtrack/rules.hpp"
#include "protocol/methods/rmtrack/schedule.hpp"

namespace fleetpact::rmtrack {

/// TFF: this robot would clear the obstacle before the other reaches it.
bool test_flip_fast(const Encounter& met, const Rules& rules);
/// TFA: the times at which the two clear the obstacle would add up to less.
bool test_flip_aggressive(const Encounter& met, const Rules& rules);

struct Flip {
  Order order;                     ///< With the new label.
  std::vector<RobotId> concerned;  ///< All whose labels the cycle check read, the two robots included.
};

struct FlipSearch {
  std::optional<Flip> flip;
  /// A hash for each obstacle that passed the test, but where a flip could have led to a deadlock.
  std::vector<std::uint64_t> refused;
};

/// Looks at the obstacles that hold `robot` up, or are about to, and that neither robot has entered.
FlipSearch find_flip(const Schedule& schedule, RobotId robot, Tick now, const Rules& rules);

}  // namespace fleetpact::rmtrack
