#pragma once

#include <algorithm>
#include <optional>

#include "geometry/plane/shape.hpp"

namespace fleetpact {

/// A moment from 0 to 1 at which `gap_at` is below -kCollisionDepth, for a gap that changes by at most
/// `travel` in that time. Each look skips the time in which the gap that it found cannot close.
template <class GapAt>
std::optional<double> first_collision(double travel, const GapAt& gap_at) {
  constexpr double kFinest = kCollisionDepth / 4;
  constexpr double kMostLooks = 100'000;
  for (double moment = 0;;) {
    const double slack = gap_at(moment) + kCollisionDepth;
    if (slack < 0) return moment;
    if (moment == 1 || slack >= travel * (1 - moment)) return std::nullopt;
    moment = std::min(1.0, moment + std::max(std::max(slack, kFinest) / travel, 1 / kMostLooks));
  }
}

}  // namespace fleetpact
