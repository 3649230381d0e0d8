#include "runtime/sim/scorecard.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace fleetpact {

Scorecard::Scorecard(RunState& state, const Fleet& fleet)
    : state_(state),
      fleet_(fleet),
      watchdog_(state.scenario, state.info.perception != Perception::range_sensor),
      robots_(state.bodies.size()),
      quiet_since_(state.faults.last_end().value_or(Tick{})) {
  for (const Mission& mission : state.scenario.robots) {
    if (!mission.goals.empty()) quiet_since_ = std::max(quiet_since_, mission.depart);
  }
}

void Scorecard::note(const OutlookChange& change) {
  Robot& robot = robots_[index_of(change.robot)];
  if (robot.outlook.kind != change.outlook.kind) robot.outlook_since = state_.tick;
  robot.outlook = change.outlook;
  if (change.outlook.kind == Outlook::Kind::hopeful)
    quiet_since_ = std::max(quiet_since_, change.outlook.as_of);
}

void Scorecard::note_jobs(bool are_open, Tick busy_until) {
  has_open_jobs_ = are_open;
  if (are_open) quiet_since_ = std::max(quiet_since_, busy_until);
}

std::int64_t Scorecard::wait_of(Slot slot) const {
  return state_.tick - std::max(robots_[slot].reached, state_.scenario.robots[slot].depart);
}

void Scorecard::mark_goals(Slot slot) {
  const Mission& mission = state_.scenario.robots[slot];
  BodyState& body = state_.bodies[slot];
  std::optional<Tick>& cost = robots_[slot].cost;
  const std::size_t goals = mission.goals.size();
  if (body.goals_reached < goals) cost.reset();  // A live fleet gives new goals.
  if (goals == 0) cost = Tick{0};
  if (goals == 0 || (cost && !state_.scenario.setting.hold_goals)) return;

  if (!state_.world->touches(body.pose, mission.goals[std::min(body.goals_reached, goals - 1)])) {
    return cost.reset();
  }
  if (state_.tick >= mission.depart && body.goals_reached < goals) {
    ++body.goals_reached;
    ++goals_reached_;
    longest_wait_ = std::max(longest_wait_, wait_of(slot));
    robots_[slot].reached = state_.tick;
    quiet_since_ = std::max(quiet_since_, state_.tick);
  }
  if (!cost && body.goals_reached == goals && !mission.endless) cost = state_.tick;
}

/// The position that a vehicle reports may jitter for ever.
bool Scorecard::note_motion(Slot slot, const Pose& before) {
  const Pose& pose = state_.bodies[slot].pose;
  const std::optional<VehicleTerms>& vehicles = state_.scenario.setting.vehicles;
  if (!vehicles) return pose != before;
  Point& spot = robots_[slot].spot;
  if (distance(pose.position, spot) <= vehicles->position_error) return false;
  spot = pose.position;
  return true;
}

void Scorecard::mark(std::span<const BodyState> before) {
  const Tick now = state_.tick;
  const bool fault_ended = state_.faults.one_just_ended();
  if (fault_ended) {
    fault_ended_ = now;
    recovery_ticks_.reset();
  }
  arrived_ = 0;
  bool recovered = true;
  for (Slot slot = 0; slot < robots_.size(); ++slot) {
    Robot& robot = robots_[slot];
    mark_goals(slot);
    const bool moved = note_motion(slot, before[slot].pose);
    if (moved) quiet_since_ = std::max(quiet_since_, now);
    if (robot.cost) ++arrived_;
    const bool held_up =
        fault_ended ? state_.scenario.robots[slot].depart <= now : robot.recovering && !moved;
    robot.recovering = held_up && !robot.cost;
    recovered = recovered && !robot.recovering;
  }
  if (fault_ended_ && recovered && !recovery_ticks_) recovery_ticks_ = now - *fault_ended_;
  mark_period();
}

void Scorecard::mark_period() {
  constexpr std::int64_t kPeriods = 10;
  const std::int64_t duration = state_.scenario.duration.value_or(Tick{}).value;
  const auto end_of = [&](std::int64_t periods) { return duration * periods / kPeriods; };
  const std::int64_t over = std::ssize(throughput_over_time_);
  if (duration < kPeriods || state_.tick.value != end_of(over + 1)) return;
  const std::int64_t goals = goals_reached_ - std::exchange(goals_before_period_, goals_reached_);
  throughput_over_time_.push_back(static_cast<double>(goals) /
                                  static_cast<double>(end_of(over + 1) - end_of(over)));
}

bool Scorecard::is_out_for_good(Slot slot) const {
  const BodyState& body = state_.bodies[slot];
  const Fleet::Absence* absence = fleet_.absence(slot);
  return body.velocity == Point{} &&
         (state_.faults.crashed_for_good(slot) || state_.faults.paused_for_good(slot) ||
          (absence && absence->for_good) || state_.faults.stalled_for_good(slot, body.pose.position));
}

bool Scorecard::has_given_up(Slot slot) const {
  const Outlook& outlook = robots_[slot].outlook;
  // On a slow radio a robot learns late that a fault has ended.
  const Tick since = std::max(robots_[slot].outlook_since, state_.faults.last_end().value_or(Tick{}));
  return outlook.kind == Outlook::Kind::unsolvable ||
         (outlook.kind == Outlook::Kind::stuck && state_.tick - since >= watchdog_.doubt_ticks &&
          outlook.as_of >= std::max(state_.faults.last_end(), fleet_.last_missed()));
}

std::optional<Status> Scorecard::verdict() const {
  if (has_open_jobs_ && !watchdog_barks()) return std::nullopt;
  if (arrived_ == std::ssize(robots_) && !has_open_jobs_) return Status::arrived;
  if (state_.faults.last_end() > state_.tick) return std::nullopt;
  Status status = Status::stuck;
  for (Slot slot = 0; slot < robots_.size(); ++slot) {
    if (robots_[slot].cost) continue;
    if (!has_given_up(slot) && !is_out_for_good(slot) && !watchdog_barks()) return std::nullopt;
    if (robots_[slot].outlook.kind == Outlook::Kind::unsolvable) status = Status::unsolvable;
  }
  return status;
}

std::string Scorecard::in_words(const Outlook& outlook) const {
  constexpr std::size_t kNamed = 8;
  std::string names;
  for (std::size_t at = 0; at < std::min(kNamed, outlook.involved.size()); ++at) {
    const Slot slot = slot_of(outlook.involved[at], robots_.size());
    names += at == 0 ? ": " : ", ";
    names += slot < robots_.size() ? state_.scenario.robots[slot].name : state_.title(slot);
  }
  if (outlook.involved.size() > kNamed)
    names += fmt::format(" and {} more", outlook.involved.size() - kNamed);
  return outlook.reason + names;
}

std::string Scorecard::reason(Slot slot) const {
  const Mission& mission = state_.scenario.robots[slot];
  const BodyState& body = state_.bodies[slot];
  const Slot arbiter = slot_of(kArbiter, robots_.size());
  if (const Fleet::Absence* absence = fleet_.absence(slot)) return absence->reason;
  if (state_.faults.crashed(slot)) {
    return state_.faults.crashed_for_good(slot) ? "it has crashed for good"
                                                : "it has crashed and not yet restarted";
  }
  if (state_.faults.paused(slot))
    return state_.faults.paused_for_good(slot) ? "it is paused for good"
                                               : "it is paused and has not yet woken";
  if (state_.faults.stalled_for_good(slot, body.pose.position)) return "its body has stalled for good";
  if (!robots_[slot].outlook.reason.empty()) return in_words(robots_[slot].outlook);
  if (state_.tick < mission.depart)
    return fmt::format("it does not depart until tick {}", mission.depart.value);
  if (state_.scenario.setting.arbiter == ArbiterKind::central &&
      (state_.faults.crashed(arbiter) || state_.faults.paused(arbiter) ||
       fleet_.absence(arbiter) != nullptr)) {
    return "the central arbiter is down";
  }
  const Point at = body.pose.position;
  const Point goal = mission.goals[std::min(body.goals_reached, mission.goals.size() - 1)];
  return fmt::format(
      "it is at ({:g}, {:g}), bound for ({:g}, {:g}){}", at.x, at.y, goal.x, goal.y,
      watchdog_barks() ? fmt::format(", and no robot has moved for {} ticks", watchdog_.quiet_ticks) : "");
}

void Scorecard::sum_up(Summary& summary) const {
  summary.robots = std::ssize(robots_);
  summary.arrived = arrived_;
  summary.ticks = state_.tick.value;
  summary.recovery_ticks = recovery_ticks_;
  summary.goals_reached = goals_reached_;
  summary.throughput_over_time = throughput_over_time_;
  summary.longest_wait = longest_wait_;
  for (Slot slot = 0; slot < robots_.size(); ++slot) {
    if (const std::optional<Tick> cost = robots_[slot].cost) {
      summary.sum_of_costs += cost->value;
      summary.makespan = std::max(summary.makespan, cost->value);
      // In the plane it rests on a planned way, and a robot may have found a shorter one.
      summary.lower_bound += std::min(cost->value, state_.world->cost_alone(RobotId{slot}));
    } else {
      summary.longest_wait = std::max(summary.longest_wait, wait_of(slot));
      summary.pending.push_back({state_.scenario.robots[slot].name, reason(slot)});
    }
  }
}

}  // namespace fleetpact
