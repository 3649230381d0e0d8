#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "protocol/core/ids.hpp"

namespace fleetpact::discof {

/// Tells, tick by tick, whether another body can be counted on to make way. This steers plans only: a
/// silent body keeps its cell like any other.
class SilenceDetector {
 public:
  enum class Sign : std::uint8_t {
    alive,    ///< It moved, or said that it can.
    stalled,  ///< It said that it cannot move.
    none      ///< It was asked, and neither spoke nor moved.
  };

  static constexpr int kSilentTicks = 3;

  void note(Sign sign) {
    weight_ = sign == Sign::alive ? 0 : std::min(weight_ + (sign == Sign::none ? kUnanswered : 1), kSilent);
  }
  /// Better not count on it in this tick.
  bool doubtful() const { return weight_ >= kUnanswered; }
  /// Better go round it: three ticks without an answer, or nine stalls.
  bool silent() const { return weight_ >= kSilent; }

 private:
  static constexpr int kUnanswered = 3;
  static constexpr int kSilent = kSilentTicks * kUnanswered;

  int weight_ = 0;
};

/// What the last tick showed of the bodies in sight. One in neither list was not asked, or is in doubt.
struct Responses {
  std::vector<RobotId> answered;
  std::vector<RobotId> silent;

  void clear() {
    answered.clear();
    silent.clear();
  }
  void add(RobotId robot, SilenceDetector::Sign sign, const SilenceDetector& silence) {
    if (sign == SilenceDetector::Sign::alive) answered.push_back(robot);
    if (silence.silent()) silent.push_back(robot);
  }
};

}  // namespace fleetpact::discof
