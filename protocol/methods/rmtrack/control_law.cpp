#include "protocol/methods/rmtrack/control_law.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "protocol/safety/braking.hpp"

namespace fleetpact::rmtrack {
namespace {

std::optional<PathStep> first_forbidden(const Encounter& met) {
  const Member& self = *met.self;
  if (met.label == self.id()) return std::nullopt;
  const std::optional<PathStep> blocked = met.first_blocked();
  if (met.label || !blocked) return blocked;
  // One of the two will need a new trajectory, and room to turn.
  return std::max(self.at + 1, self.track->step_at(self.track->from(*blocked) - self.body().reach()));
}

}  // namespace

Leeway control_law(const Schedule& schedule, RobotId robot, bool unadvised_only) {
  Leeway leeway{schedule[robot].track->last(), {}};
  for (const Encounter& met : schedule.encounters(robot)) {
    if (unadvised_only && met.other->progress.advised) continue;
    const std::optional<PathStep> blocked = first_forbidden(met);
    if (!blocked || *blocked - 1 > leeway.limit) continue;
    if (*blocked - 1 < leeway.limit) leeway = {*blocked - 1, {}};
    if (std::ranges::count(leeway.waiting_on, met.other->id()) == 0)
      leeway.waiting_on.push_back(met.other->id());
  }
  return leeway;
}

Progress allowing_for_lag(Progress progress, double cleared, const Body& body, double tick_seconds) {
  if (progress.lag <= 0 || progress.jammed || cleared <= progress.arc + kTouchDepth) return progress;
  const double stride = body.speed * tick_seconds;
  const double ahead =
      (static_cast<double>(progress.lag) * stride) + Dynamics(body, tick_seconds).envelope_length(stride);
  progress.stop = std::max(progress.stop, std::min(cleared, progress.arc + ahead));
  progress.halted = false;
  return progress;
}

bool is_deadlocked(const Schedule& schedule, RobotId robot) {
  std::set<RobotId> seen;
  std::vector<RobotId> open{robot};
  while (!open.empty()) {
    const RobotId waiter = open.back();
    open.pop_back();
    const Leeway leeway = control_law(schedule, waiter);
    if (leeway.limit > schedule[waiter].at) continue;
    for (const RobotId other : leeway.waiting_on) {
      if (other == robot || (waiter == robot && schedule[other].finished())) return true;
      if (seen.insert(other).second) open.push_back(other);
    }
  }
  return false;
}

Ruling ruling_for(const Schedule& schedule, RobotId robot, TrajectoryId reported) {
  const Member& member = schedule[robot];
  Leeway leeway = control_law(schedule, robot);
  Ruling ruling{.trajectory = member.track->id(), .limit = leeway.limit, .obstruction = member.obstruction};
  if (leeway.limit <= member.at) ruling.waiting_on = std::move(leeway.waiting_on);
  if (ruling.trajectory != reported) ruling.issue = member.track->trajectory();
  return ruling;
}

}  // namespace fleetpact::rmtrack
