#pragma once

#include <algorithm>
#include <cstdint>

#include "protocol/methods/precedence/rules.hpp"

namespace fleetpact::precedence {

/// Whether a robot should heed its neighbours' beacons. On a very slow radio, agreeing on an order takes
/// longer than getting past a body by sight. The robot then goes by sight, and talks only once that has got
/// it nowhere.
class RadioWorth {
 public:
  explicit RadioWorth(const Rules& rules) : lapse_(rules.lapse()), longest_lag_(longest_useful_lag(rules)) {}

  /// In each revision. `reroutes` are those of its course, and `stirred` is as in Progress.
  void review(Tick now, std::int64_t lag, bool waits, Tick stirred, int reroutes) {
    const bool is_stuck = now - stirred > kLapsesBySight * lapse_ || reroutes >= kReroutesBySight;
    if (waits && (is_stuck || now < needed_until_)) need(now, lag);
  }
  /// It is stuck, or a robot that is has called it.
  void need(Tick now, std::int64_t lag) { needed_until_ = now + (kTripsOfTalk * lag); }

  bool is_worth_heeding(Tick now, std::int64_t lag) const {
    return lag <= longest_lag_ || now < needed_until_;
  }

 private:
  static constexpr std::int64_t kLapsesBySight = 12;
  static constexpr int kReroutesBySight = 20;
  static constexpr std::int64_t kTripsOfTalk = 4;

  /// Talk pays while it is about as quick as waiting for a silent robot, or while two robots that come into
  /// range can settle their order well before they meet.
  static std::int64_t longest_useful_lag(const Rules& rules) {
    double stride = 0;
    for (const Body& body : rules.setting.bodies)
      stride = std::max(stride, body.speed * rules.setting.tick_seconds);
    const double crossing = stride > 0 ? std::min(1e6, rules.setting.range / stride) : 0;
    return std::max(rules.lapse() + (rules.lapse() / 4), static_cast<std::int64_t>(crossing / 3));
  }

  std::int64_t lapse_;
  std::int64_t longest_lag_;
  Tick needed_until_;
};

}  // namespace fleetpact::precedence
