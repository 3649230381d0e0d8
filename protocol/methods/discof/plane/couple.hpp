// The decision function for a live-lock off the grid. It puts the members' heads to the solvers of the grid's
// groups, and turns their plan into passages, which are driven like any others.
#pragma once

#include "protocol/methods/discof/coupling/group_plan.hpp"
#include "protocol/methods/discof/plane/network.hpp"

namespace fleetpact::discof::plane {

struct Verdict {
  std::optional<Resort> resort{};  ///< Empty if the group has no plan. It may still have advice.
  std::vector<Advice> advice{};

  /// The turn with which a member's part ends, or 0.
  Turn last_turn_of(RobotId robot) const;
  static auto fields(auto& self, auto&& visit) { return visit(self.resort, self.advice); }
};

/// Those of `others` that a proposer calls, after so many attempts in vain. The nearest come first.
std::vector<const Intent*> candidates_for(const Network& network, const Intent& proposer, View others,
                                          int attempts);

/// The proposer is the first of `members`. The plan keeps clear of the rest of `everybody`.
Verdict couple(const Network& network, View members, View everybody, int attempts, Tick now,
               Effects& effects);

}  // namespace fleetpact::discof::plane
