#pragma once

#include <algorithm>
#include <chrono>

namespace fleetpact {

using Clock = std::chrono::steady_clock;
using Instant = Clock::time_point;

inline Clock::duration span_of(double seconds) {
  return std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
}

/// Says when each tick ends in real time.
class Metronome {
 public:
  explicit Metronome(double tick_seconds) : period_(span_of(tick_seconds)) {}

  /// For a tick that starts now. A small lag is made up for, so that ticks do not drift. A long one is not,
  /// since a burst of short ticks would leave the minds no time.
  Instant end_of_tick() { return end_ = std::max(end_, Clock::now() - (period_ / 10)) + period_; }

 private:
  Clock::duration period_;
  Instant end_;
};

}  // namespace fleetpact
