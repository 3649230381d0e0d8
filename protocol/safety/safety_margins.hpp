#pragma once

#include "geometry/plane/vector.hpp"
#include "protocol/core/mission.hpp"

namespace fleetpact {

/// How much room an outside vehicle takes, in metres. Its neighbours work out the same from what they sense.
struct SafetyMargins {
  /// How far an edge of an order may be from the path that it stands for.
  static constexpr double kShortCut = 0.02;
  static constexpr double kStrideSeconds = 0.5;
  static constexpr double kBaseSeconds = 2;

  SafetyMargins(const Body& body, double position_error)
      : outline(body.reach()),
        slack(position_error + kShortCut),
        stride(kStrideSeconds * body.speed),
        longest_base((kBaseSeconds + (body.speed / body.accel.value_or(kInfinity) / 2)) * body.speed) {}

  /// How far it may reach from a line that it holds.
  double width() const { return outline + slack; }
  /// Of the disc that its method plans for. A little more, so that such a plan is never refused by rounding.
  double radius() const { return width() + 0.005; }
  /// How far from where it is sensed it may hold anything. The position may be from the edge before.
  double sphere() const { return slack + stride + longest_base + width(); }

  double outline;       ///< It turns at nodes as it sees fit, so it needs the whole disc of its reach.
  double slack;         ///< How far it may report itself from its path.
  double stride;        ///< The longest edge of its base.
  double longest_base;  ///< From the last node that it has reported.
};

}  // namespace fleetpact
