// What passes between an agent and its robot's mind, in place of a Report and a Dispatch. docs/agents.md has
// the argument for its safety.
#pragma once

#include <optional>
#include <vector>

#include "protocol/motion/vehicle/messages.hpp"
#include "protocol/safety/base_guard.hpp"

namespace fleetpact::vehicle {

/// A line that contains all that a robot holds or claims: its base, and a little of its way beyond that.
struct Anchor {
  /// In metres. A line that is this near counts as the same, and neighbours allow for it.
  static constexpr double kTolerance = 1e-4;

  Path line;
  double mark = 0;  ///< What the Odometer reads at its start.

  /// How much it contains of `other`, which starts at the mark `from`.
  double length_covered(const Path& other, double from) const {
    const double arc = from - mark;
    if (arc < -kTolerance || arc > line.length() + kTolerance) return 0;
    const Path rest = line.slice(std::clamp(arc, 0.0, line.length()), line.length());
    return shared_length(other, rest, rest.length() + (kTolerance / 2), kTolerance);
  }
};

struct AnchoredReport {
  Report report{};
  /// The last that the broker has echoed, and each one since. A claim stays within all, and needs at least
  /// one.
  std::vector<Anchor> anchors{};
  std::vector<BaseGuard::Neighbour> neighbours{};  ///< Each with its bound.
};

struct AnchoredDispatch {
  Dispatch dispatch;
  std::optional<Anchor> anchor{};  ///< To publish. Empty until the robot knows what it holds.
};

}  // namespace fleetpact::vehicle
