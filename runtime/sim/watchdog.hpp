// How long a run waits before it takes a standstill for final. A robot cannot tell a slow or lossy radio from
// a dead neighbour, so it may give up too soon. The simulator knows the faults, and so knows when to doubt
// it.
#pragma once

#include <cstdint>

#include "runtime/sim/scenario.hpp"

namespace fleetpact {

/// A fleet in which nothing has moved for this many ticks is stuck, whatever its minds hope for. A poor radio
/// lengthens it, and so do short ticks in the plane.
inline constexpr std::int64_t kWatchdogTicks = 1000;

/// What the radio is like once every fault that has an end is over.
struct LastingRadio {
  explicit LastingRadio(const Scenario& scenario);

  double delivered = 1;   ///< The share of deliveries that get past every loss below 100%.
  double late_ticks = 0;  ///< How long a hop, or an outage, may last. 0 if every hop takes one round.
  bool cuts_off = false;  ///< Some robot, or some link, may be out for good.

  bool is_poor() const { return delivered < 1 || late_ticks > 0; }
};

struct Watchdog {
  /// A method that has no radio is not troubled by a poor one.
  Watchdog(const Scenario& scenario, bool uses_radio);

  std::int64_t quiet_ticks = kWatchdogTicks;  ///< Without any motion.
  std::int64_t doubt_ticks = 0;               ///< For which a robot has to stand by a `stuck` outlook.
};

}  // namespace fleetpact
