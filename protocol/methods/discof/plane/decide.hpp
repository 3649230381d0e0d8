// The decision function off the grid: from a view of some robots, to the passages that one of them gets, and
// those that others get to make way for it. A robot applies it for itself under the local arbiter, and the
// central arbiter applies it for each.
#pragma once

#include "protocol/methods/discof/plane/navigator.hpp"

namespace fleetpact::discof::plane {

struct Decision {
  std::vector<Advice> advice;
  Forecast forecast;
};

/// Whether there is anything to decide for a robot.
bool needs_passages(const Intent& mine);

/// `lag` is how many ticks old the view may be.
Decision decide(const Network& network, const Intent& mine, const Navigator& navigator, View others, Tick now,
                std::int64_t lag);

}  // namespace fleetpact::discof::plane
