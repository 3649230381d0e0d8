#pragma once

#include <cstdint>
#include <functional>

#include "protocol/method.hpp"
#include "protocol/rmtrack/coordination_space.hpp"

namespace fleetpact::rmtrack {

enum class FlipTest : std::uint8_t { none, fast, aggressive };

/// What all the minds of a run share.
struct Rules {
  Setting setting;
  FlipTest flip_test = FlipTest::aggressive;
  /// Without it flips can deadlock, as in figure 5. No option turns it off.
  bool check_cycles = true;
  Atlas atlas{};

  /// The metres that a body covers in a tick at full speed.
  double stride(const Body& body) const { return body.speed * setting.tick_seconds; }
};

/// Whether a robot is party to a decision: it has reported for it, and holds still until it is made.
using Attendance = std::function<bool(RobotId)>;

/// After this many ticks without news, nobody waits for a robot any more. It is then just a body.
inline constexpr int kForgetAfter = 40;
/// A restarted mind listens for this many ticks, since its former self knew labels that others still keep to.
inline constexpr int kListenAfterRestart = 4;

}  // namespace fleetpact::rmtrack
