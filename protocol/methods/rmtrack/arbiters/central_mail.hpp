#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "protocol/methods/rmtrack/report.hpp"

namespace fleetpact::rmtrack {

/// The central arbiter's answer to a Report.
struct Grant {
  std::optional<Ruling> ruling;
  std::uint64_t edition = 0;  ///< Of the robot's plan record as the arbiter has it, or 0.
  /// If that is not the robot's edition. It keeps them for an arbiter that restarts.
  std::optional<std::vector<Order>> orders;

  static auto fields(auto& self, auto&& visit) { return visit(self.ruling, self.edition, self.orders); }
};

}  // namespace fleetpact::rmtrack
