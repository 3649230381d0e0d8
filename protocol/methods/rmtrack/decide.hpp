// RMTRACK's one decision function. The two arbiters differ only in where it runs and who attends.
#pragma once

#include <cstdint>
#include <vector>

#include "protocol/methods/rmtrack/rules.hpp"
#include "protocol/methods/rmtrack/schedule.hpp"

namespace fleetpact::rmtrack {

struct Decision {
  enum class Kind : std::uint8_t { nothing, plan, flip };

  Kind kind = Kind::nothing;
  Verdict verdict{};
  /// The robots without whom a flip cannot be made. If there are any, nothing is decided.
  std::vector<RobotId> absent{};
  std::vector<std::uint64_t> refused{};  ///< As FlipSearch::refused.
};

/// Answers one robot: with trajectories if it wants one, and otherwise with a flip if one would help it.
Decision decide(const Schedule& schedule, RobotId robot, const Attendance& attends, Tick now,
                const Rules& rules);

}  // namespace fleetpact::rmtrack
