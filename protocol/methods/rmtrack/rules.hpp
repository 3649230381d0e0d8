#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <string_view>

#include "protocol/core/method.hpp"
#include "protocol/methods/rmtrack/coordination_space.hpp"

namespace fleetpact::rmtrack {

enum class FlipTest : std::uint8_t { none, fast, aggressive };

/// What all the minds of a run share.
struct Rules {
  Setting setting;
  FlipTest flip_test = FlipTest::aggressive;
  /// Without it flips can deadlock, as in figure 5. No option turns it off.
  bool check_cycles = true;
  TrackCache tracks{setting.sensor_error};

  /// The metres that a body covers in a tick at full speed.
  double stride(const Body& body) const { return body.speed * setting.tick_seconds; }
};

/// Whether a robot is party to a decision: it has reported for it, and holds still until it is made.
using Attendance = std::function<bool(RobotId)>;

/// After this many ticks without news, nobody waits for a robot any more. It is then just a body.
inline std::int64_t forget_after(std::int64_t lag) { return 40 + (2 * lag); }

/// A restarted mind listens for some ticks before it rules, since its former self knew labels that others
/// still keep to.
class RestartDelay {
 public:
  explicit RestartDelay(Epoch epoch) : ticks_left_(epoch > Epoch{0} ? kTicks + 1 : 0) {}

  /// At the start of each tick.
  void open() { ticks_left_ = std::max(0, ticks_left_ - 1); }
  bool is_over() const { return ticks_left_ == 0; }

 private:
  static constexpr int kTicks = 4;

  int ticks_left_;
};

namespace counters {
inline constexpr std::string_view kFlips = "flips";
inline constexpr std::string_view kFlipsRefused = "flips_refused";
inline constexpr std::string_view kTrajectories = "trajectories";
inline constexpr std::array kAll{kFlips, kFlipsRefused, kTrajectories};
}  // namespace counters

}  // namespace fleetpact::rmtrack
