#pragma once

#include "protocol/methods/discof/plane/network.hpp"

namespace fleetpact::discof::plane {

/// How much of its chain a robot may drive. Since later claims get later turns, it stays true.
struct Clearance {
  Turn turn = 0;        ///< All passages up to the one with this turn,
  double short_of = 0;  ///< less so many metres of that.
  /// The first of its passages that it can never drive, as another robot will be standing there. Two robots
  /// that claim at once, or miss each other's word, come to that.
  std::optional<Turn> broken{};
  std::optional<RobotId> after{};  ///< The robot that it has to let pass.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.turn, self.short_of, self.broken, self.after);
  }
};

Clearance clearance_of(const Network& network, const Intent& mine, View others);

}  // namespace fleetpact::discof::plane
