// New courses for robots that no order can help: the paper's backtracking and replanning.
//
// A remedy only changes paths. A robot that gives way gets one course that leads into a siding and back
// to its goal, and precedence alone then makes it wait there. So nothing has to be remembered or undone,
// and a remedy that reaches only some of its robots does no harm.
#pragma once

#include <map>
#include <vector>

#include "protocol/core/method.hpp"
#include "protocol/methods/precedence/orders/wait_graph.hpp"
#include "protocol/methods/precedence/view.hpp"

namespace fleetpact::precedence {

/// A robot gives up no more courses to one goal, so that robots which cannot all arrive come to rest.
inline constexpr int kMostReroutes = 48;

struct Scene {
  const View& view;
  const Setting& setting;
  WaitGraph waits;  ///< Of the robots that stand at their critical points.

  bool stands(std::size_t robot) const { return waits[robot] || view.robots[robot].parked(); }
};

/// A cycle of robots that wait for each other, or one that waits and the parked one that it waits for.
using Jam = std::vector<std::size_t>;
using Reroutes = std::map<RobotId, Reroute>;

/// Of the ways found to end a jam, the one that lets most robots arrive, and then the shortest. Empty if
/// none helps.
Reroutes remedy_for(const Scene& scene, const Jam& jam);

/// Takes a robot round a parked one, from the end of its hold, unless that is a long way.
Reroutes short_detour(const Scene& scene, std::size_t robot, std::size_t parked);

}  // namespace fleetpact::precedence
