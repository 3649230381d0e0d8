#include "protocol/methods/rmtrack/planning/prioritized.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "protocol/methods/rmtrack/control_law.hpp"
#include "protocol/methods/rmtrack/planning/way_finder.hpp"
#include "protocol/safety/plane_guard.hpp"

namespace fleetpact::rmtrack {
namespace {

constexpr int kPasses = 3;
constexpr int kOrdersTried = 10;
constexpr std::size_t kRecruitsAtOnce = 2;
/// Failures are retried after 2, 4, ... ticks, up to two to this power.
constexpr int kLongestWait = 6;
/// A deadlock is rare and lasts, so it is looked for only once in this many ticks.
constexpr int kDeadlockPeriod = 8;
constexpr double kNearReaches = 4;

bool has_nowhere_to_drive(const Member& member) {
  return member.finished() && member.task.goal &&
         distance(member.pose().position, *member.task.goal) > kGoalTolerance - kStandoff;
}

bool lacks_trajectory(const Schedule& schedule, RobotId robot, Tick now) {
  const Member& member = schedule[robot];
  if (member.finished()) return has_nowhere_to_drive(member);
  // Until it is near an obstacle without a label, the other robot may yet plan round it or move away.
  const double near = member.progress.arc + (kNearReaches * member.body().reach());
  const auto is_unlabelled = [&](const Encounter& met) {
    const std::optional<PathStep> blocked = met.label ? std::nullopt : met.first_blocked();
    return blocked && member.track->from(*blocked) <= near;
  };
  return member.progress.jammed || std::ranges::any_of(schedule.encounters(robot), is_unlabelled) ||
         (now.value % kDeadlockPeriod == 0 && is_deadlocked(schedule, robot));
}

void commit(Schedule& schedule, const Timing& timing, Tick now) {
  // A parked robot that stays where it is keeps the labels that it has.
  const Member& member = schedule[timing.track->trajectory().robot];
  if (member.finished() && timing.track->last() == 0) return;
  schedule.assign(timing.track, now);
  for (const Order& order : timing.orders) schedule.merge(order);
}

class Planning {
 public:
  Planning(const Schedule& schedule, const Attendance& attends, Tick now, const Rules& rules)
      : before_(schedule), draft_(schedule), attends_(attends), now_(now), rules_(rules) {}

  Verdict run() {
    std::vector<RobotId> waiting = by_priority();
    admit_bystanders(waiting);
    // Robots without a trajectory stand still here, so no order of them can shut one in.
    for (int pass = 0; pass < kPasses; ++pass) {
      if (std::erase_if(waiting, [&](RobotId robot) { return !lacks(robot) || plan_alone(robot); }) == 0)
        break;
    }
    std::erase_if(waiting,
                  [&](RobotId robot) { return !lacks(robot) || plan_with_others(robot) || approach(robot); });
    std::erase_if(waiting, [&](RobotId robot) { return !lacks(robot); });
    return verdict(waiting);
  }

 private:
  bool lacks(RobotId robot) const { return lacks_trajectory(draft_, robot, now_); }

  bool can_make_room(RobotId robot) const {
    return before_.has(robot) && attends_(robot) && draft_[robot].progress.halted &&
           draft_[robot].task.departed;
  }

  /// The shortest trip first: it is the soonest out of the others' way.
  std::vector<RobotId> by_priority() const {
    std::vector<RobotId> robots;
    for (const auto& [id, member] : before_.members()) {
      if (attends_(id) && wants_trajectory(before_, id, now_)) robots.push_back(id);
    }
    std::ranges::sort(robots, {}, [&](RobotId robot) {
      const Point here = before_[robot].pose().position;
      return std::pair(distance(here, before_[robot].task.goal.value_or(here)) / before_[robot].body().speed,
                       robot);
    });
    return robots;
  }

  /// A body that says nothing is planned round as if it were parked for good.
  void admit_bystanders(const std::vector<RobotId>& witnesses) {
    for (const RobotId witness : witnesses) {
      for (const auto& [robot, pose, body] : before_[witness].progress.bystanders) {
        if (draft_.has(robot)) continue;
        const Trajectory parked = Trajectory::parked(robot, {}, body, pose);
        draft_.note(
            Report{{.robot = robot, .tick = now_, .trajectory = parked.id()}, PlanRecord{parked, {}, {}}});
      }
    }
  }

  bool plan_alone(RobotId robot, std::vector<RobotId> ignored = {}) {
    ignored.push_back(robot);
    const std::optional<Timing> timing =
        WayFinder(draft_, robot, ignored, draft_.next_stamp(now_), rules_).to_goal();
    if (timing) commit(draft_, *timing, now_);
    return timing.has_value();
  }

  /// Parked robots beyond the radio's range cannot be asked to make room, so it sets out and asks on the way.
  bool approach(RobotId robot) {
    std::vector<RobotId> distant;
    for (const auto& [id, other] : draft_.members()) {
      const double apart = distance(other.pose().position, draft_[robot].pose().position);
      if (other.finished() && !attends_(id) && apart > rules_.setting.range) distant.push_back(id);
    }
    return !distant.empty() && plan_alone(robot, std::move(distant));
  }

  /// Whether a robot may be sent out of the way with no trajectory to its goal. So that two cannot do that to
  /// each other for ever, it must have had none, or be parked where the leader has only to touch a goal.
  bool may_be_set_aside(RobotId robot, RobotId leader) const {
    return robot != leader && (lacks(robot) || (draft_[robot].finished() && !draft_[leader].task.hold));
  }

  /// Plans a group in that order, and keeps the result only if it serves them all.
  std::optional<Obstruction> try_order(std::span<const RobotId> group, RobotId leader) {
    Schedule trial = draft_;
    for (std::size_t at = 0; at < group.size(); ++at) {
      const RobotId robot = group[at];
      WayFinder finder(trial, robot, group.subspan(at), trial.next_stamp(now_), rules_);
      std::optional<Timing> timing = finder.to_goal();
      if (!timing && may_be_set_aside(robot, leader)) timing = finder.to_rest();
      if (!timing) return finder.obstruction();
      commit(trial, *timing, now_);
    }
    draft_ = std::move(trial);
    return std::nullopt;
  }

  /// Ranks the robots in its way below it, and tries other orders of that group while one of them fails.
  bool plan_with_others(RobotId leader) {
    std::vector<RobotId> group{leader};
    std::set<std::vector<RobotId>> tried;
    while (tried.size() < kOrdersTried && tried.insert(group).second) {
      const std::optional<Obstruction> failure = try_order(group, leader);
      if (!failure) return true;
      failures_.try_emplace(leader, *failure);
      const std::size_t size = group.size();
      for (const RobotId robot : failure->in_the_way) {
        if (group.size() < size + kRecruitsAtOnce && can_make_room(robot) &&
            std::ranges::count(group, robot) == 0) {
          group.push_back(robot);
        }
      }
      if (group.size() > size) continue;
      const auto failed = std::ranges::find(group, failure->robot);
      std::rotate(group.begin(), failed, failed + 1);
    }
    return false;
  }

  Verdict verdict(const std::vector<RobotId>& failed) {
    Verdict verdict{.tick = now_};
    for (const RobotId robot : failed) {
      const Member& member = draft_[robot];
      if (member.finished()) continue;
      const Trajectory parked =
          Trajectory::parked(robot, draft_.next_stamp(now_), member.body(), member.pose());
      draft_.assign(shared_track(draft_.tracks(), parked), now_);
    }
    for (const auto& [id, old] : before_.members()) {
      const Member& member = draft_[id];
      if (member.track->id() == old.track->id()) continue;
      verdict.trajectories.push_back(member.track->trajectory());
      for (const auto& [other, order] : member.orders) {
        if (order.one.robot == id && before_.has(other)) verdict.orders.push_back(order);
      }
    }
    const bool still =
        std::ranges::all_of(draft_.members(), [](const auto& any) { return any.second.finished(); });
    for (const RobotId robot : failed) {
      if (!failures_.contains(robot)) continue;
      const Obstruction last = before_[robot].obstruction.value_or(Obstruction{});
      Obstruction& obstruction = verdict.obstructions.emplace_back(failures_.at(robot));
      obstruction.found = now_;
      obstruction.failures = last.failures + 1;
      obstruction.still_failures = still ? last.still_failures + 1 : 0;
    }
    return verdict;
  }

  const Schedule& before_;
  Schedule draft_;
  const Attendance& attends_;
  Tick now_;
  const Rules& rules_;
  std::map<RobotId, Obstruction> failures_;  ///< What each found when it planned alone.
};

}  // namespace

bool wants_trajectory(const Schedule& schedule, RobotId robot, Tick now) {
  const Member& member = schedule[robot];
  const std::optional<Obstruction>& last = member.obstruction;
  if (last && now - last->found < 1 << std::clamp(last->failures, 0, kLongestWait)) return false;
  return member.progress.halted && member.task.departed && lacks_trajectory(schedule, robot, now);
}

Verdict plan_by_priority(const Schedule& schedule, const Attendance& attends, Tick now, const Rules& rules) {
  return Planning(schedule, attends, now, rules).run();
}

}  // namespace fleetpact::rmtrack
