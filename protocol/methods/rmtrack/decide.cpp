#include "protocol/methods/rmtrack/decide.hpp"

#include <utility>

#include "protocol/methods/rmtrack/flips.hpp"
#include "protocol/methods/rmtrack/planning/prioritized.hpp"

namespace fleetpact::rmtrack {

Decision decide(const Schedule& schedule, RobotId robot, const Attendance& attends, Tick now,
                const Rules& rules) {
  if (wants_trajectory(schedule, robot, now)) {
    return {Decision::Kind::plan, plan_by_priority(schedule, attends, now, rules)};
  }
  FlipSearch search = find_flip(schedule, robot, now, rules);
  Decision decision{.verdict = {.tick = now}, .refused = std::move(search.refused)};
  if (!search.flip) return decision;
  for (const RobotId concerned : search.flip->concerned) {
    if (!attends(concerned)) decision.absent.push_back(concerned);
  }
  if (decision.absent.empty()) {
    decision.kind = Decision::Kind::flip;
    decision.verdict.orders.push_back(std::move(search.flip->order));
  }
  return decision;
}

}  // namespace fleetpact::rmtrack
