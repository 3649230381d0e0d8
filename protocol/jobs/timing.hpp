#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace fleetpact::jobs {

/// In ticks, by how long a robot takes to drive one Site::spacing.
struct Timing {
  explicit Timing(double spacing_ticks)
      : step(std::llround(std::clamp(spacing_ticks, 1.0, 100.0))),
        period(std::max<std::int64_t>(1, step / 2)),
        memory(5 + (3 * period)) {}

  /// How long a robot may get no nearer to a place, after so many such spells in a row.
  std::int64_t patience(int lapses = 0) const {
    constexpr std::int64_t kSteps = 30;
    // Well short of the time after which a fleet that stands still counts as stuck.
    constexpr std::int64_t kLongest = 400;
    return std::min((kSteps * step) << lapses, kLongest);
  }

  std::int64_t step;
  std::int64_t period;  ///< From one bid, ticket or offer to the next.
  std::int64_t memory;  ///< For which one is believed.
};

}  // namespace fleetpact::jobs
