// The method's one decision function: an iteration of the paper's algorithm 1, from line 14 on.
#pragma once

#include <map>
#include <vector>

#include "protocol/methods/precedence/rules.hpp"
#include "protocol/methods/precedence/view.hpp"

namespace fleetpact::precedence {

struct Decision {
  std::vector<Order> orders;  ///< By View::crossings.
  std::vector<Grant> grants;  ///< By View::robots.
  std::map<RobotId, Reroute> reroutes;
  /// One waiting robot of each jam that has robots in it who do not listen.
  std::vector<RobotId> jammed;
  /// Robots for which a search failed, and need not be repeated at once.
  std::vector<RobotId> without_detour;
  std::vector<RobotId> without_remedy;
};

/// Revises the orders, finds each robot's critical point, and reroutes robots that no order can help.
Decision decide(const View& view, const Rules& rules);

}  // namespace fleetpact::precedence
