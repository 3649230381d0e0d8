#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "protocol/core/method.hpp"
#include "protocol/methods/precedence/course.hpp"
#include "protocol/motion/envelope_cache.hpp"

namespace fleetpact::precedence {

namespace counters {
inline constexpr std::string_view kReversals = "reversals";
inline constexpr std::string_view kReroutes = "reroutes";
inline constexpr std::array kAll{kReversals, kReroutes};
}  // namespace counters

/// What all minds of a run know.
struct Rules {
  Setting setting;
  bool by_distance = true;  ///< Whether orders are revised by h_dist, or only to avert a deadlock.
  std::int64_t period = 1;  ///< T, in ticks.
  bool keeps_right = true;  ///< Whether robots that go on from goal to goal do, once they have met traffic.
  EnvelopeCache<std::pair<RobotId, CourseId>, Chart> envelopes{};

  bool revises_at(Tick tick) const { return tick.value % period == 0; }
  /// A robot that has had no grant for this many ticks gives up its hold and stops.
  std::int64_t lapse(std::int64_t lag = 0) const { return 8 + (2 * period) + lag; }
};

}  // namespace fleetpact::precedence
