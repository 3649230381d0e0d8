#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "protocol/core/ids.hpp"
#include "protocol/jobs/timing.hpp"

namespace fleetpact::jobs {

/// Tells when a robot has come no nearer to a place for too long.
class Patience {
 public:
  explicit Patience(const Timing& timing) : timing_(timing) {}

  /// True once in each spell without progress. Spells grow, as a slow radio may be the cause.
  bool runs_out(Tick now, double way) {
    if (!nearest_ || way < *nearest_) {
      if (nearest_) lapses_ = 0;
      nearest_ = way;
      progressed_ = now;
    }
    if (now - progressed_ <= timing_.patience(lapses_)) return false;
    constexpr int kMostDoublings = 4;
    lapses_ = std::min(lapses_ + 1, kMostDoublings);
    restart();
    return true;
  }
  /// For another place, or while the robot is not trying to get there.
  void restart() { nearest_.reset(); }

 private:
  Timing timing_;
  std::optional<double> nearest_;  ///< The shortest that its way has been.
  Tick progressed_;
  int lapses_ = 0;  ///< Times in a row that it has run out.
};

}  // namespace fleetpact::jobs
