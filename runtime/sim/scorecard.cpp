#include "runtime/sim/scorecard.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace fleetpact {

Scorecard::Scorecard(Stage& stage, const Fleet& fleet)
    : stage_(stage),
      fleet_(fleet),
      robots_(stage.bodies.size()),
      quiet_since_(stage.faults.last_end().value_or(Tick{})) {
  for (const Mission& mission : stage.scenario.robots) {
    if (!mission.goals.empty()) quiet_since_ = std::max(quiet_since_, mission.depart);
  }
}

void Scorecard::mark_goals(Seat seat) {
  const Mission& mission = stage_.scenario.robots[seat];
  BodyState& body = stage_.bodies[seat];
  std::optional<Tick>& cost = robots_[seat].cost;
  const std::size_t goals = mission.goals.size();
  if (body.goals_reached < goals) cost.reset();  // A live fleet gives new goals.
  if (goals == 0) cost = Tick{0};
  if (goals == 0 || (cost && !stage_.scenario.setting.hold_goals)) return;

  if (!stage_.world->touches(body.pose, mission.goals[std::min(body.goals_reached, goals - 1)])) {
    return cost.reset();
  }
  if (stage_.tick >= mission.depart && body.goals_reached < goals) {
    ++body.goals_reached;
    quiet_since_ = std::max(quiet_since_, stage_.tick);
  }
  if (!cost && body.goals_reached == goals) cost = stage_.tick;
}

/// The position that a vehicle reports may jitter for ever.
bool Scorecard::note_motion(Seat seat, const Pose& before) {
  const Pose& pose = stage_.bodies[seat].pose;
  const std::optional<VehicleTerms>& vehicles = stage_.scenario.setting.vehicles;
  if (!vehicles) return pose != before;
  Point& spot = robots_[seat].spot;
  if (distance(pose.position, spot) <= vehicles->position_error) return false;
  spot = pose.position;
  return true;
}

void Scorecard::mark(std::span<const BodyState> before) {
  const Tick now = stage_.tick;
  const bool fault_ended = stage_.faults.one_just_ended();
  if (fault_ended) {
    fault_ended_ = now;
    recovery_ticks_.reset();
  }
  arrived_ = 0;
  bool recovered = true;
  for (Seat seat = 0; seat < robots_.size(); ++seat) {
    Robot& robot = robots_[seat];
    mark_goals(seat);
    const bool moved = note_motion(seat, before[seat].pose);
    if (moved) quiet_since_ = std::max(quiet_since_, now);
    if (robot.cost) ++arrived_;
    const bool held_up =
        fault_ended ? stage_.scenario.robots[seat].depart <= now : robot.recovering && !moved;
    robot.recovering = held_up && !robot.cost;
    recovered = recovered && !robot.recovering;
  }
  if (fault_ended_ && recovered && !recovery_ticks_) recovery_ticks_ = now - *fault_ended_;
}

bool Scorecard::is_out_for_good(Seat seat) const {
  const BodyState& body = stage_.bodies[seat];
  const Fleet::Absence* absence = fleet_.absence(seat);
  return body.velocity == Point{} &&
         (stage_.faults.crashed_for_good(seat) || (absence && absence->for_good) ||
          stage_.faults.stalled_for_good(seat, body.pose.position));
}

bool Scorecard::has_given_up(Seat seat) const {
  const Outlook& outlook = robots_[seat].outlook;
  return outlook.kind == Outlook::Kind::unsolvable ||
         (outlook.kind == Outlook::Kind::stuck &&
          outlook.as_of >= std::max(stage_.faults.last_end(), fleet_.last_missed()));
}

std::optional<Status> Scorecard::verdict() const {
  if (arrived_ == std::ssize(robots_)) return Status::arrived;
  if (stage_.faults.last_end() > stage_.tick) return std::nullopt;
  Status status = Status::stuck;
  for (Seat seat = 0; seat < robots_.size(); ++seat) {
    if (robots_[seat].cost) continue;
    if (!has_given_up(seat) && !is_out_for_good(seat) && !watchdog_barks()) return std::nullopt;
    if (robots_[seat].outlook.kind == Outlook::Kind::unsolvable) status = Status::unsolvable;
  }
  return status;
}

std::string Scorecard::in_words(const Outlook& outlook) const {
  constexpr std::size_t kNamed = 8;
  std::string names;
  for (std::size_t at = 0; at < std::min(kNamed, outlook.involved.size()); ++at) {
    const Seat seat = seat_of(outlook.involved[at], robots_.size());
    names += at == 0 ? ": " : ", ";
    names += seat < robots_.size() ? stage_.scenario.robots[seat].name : stage_.title(seat);
  }
  if (outlook.involved.size() > kNamed)
    names += fmt::format(" and {} more", outlook.involved.size() - kNamed);
  return outlook.reason + names;
}

std::string Scorecard::reason(Seat seat) const {
  const Mission& mission = stage_.scenario.robots[seat];
  const BodyState& body = stage_.bodies[seat];
  const Seat arbiter = seat_of(kArbiter, robots_.size());
  if (const Fleet::Absence* absence = fleet_.absence(seat)) return absence->reason;
  if (stage_.faults.crashed(seat)) {
    return stage_.faults.crashed_for_good(seat) ? "it has crashed for good"
                                                : "it has crashed and not yet restarted";
  }
  if (stage_.faults.stalled_for_good(seat, body.pose.position)) return "its body has stalled for good";
  if (!robots_[seat].outlook.reason.empty()) return in_words(robots_[seat].outlook);
  if (stage_.tick < mission.depart)
    return fmt::format("it does not depart until tick {}", mission.depart.value);
  if (stage_.scenario.setting.arbiter == ArbiterKind::central &&
      (stage_.faults.crashed(arbiter) || fleet_.absence(arbiter) != nullptr)) {
    return "the central arbiter is down";
  }
  const Point at = body.pose.position;
  const Point goal = mission.goals[std::min(body.goals_reached, mission.goals.size() - 1)];
  return fmt::format(
      "it is at ({:g}, {:g}), bound for ({:g}, {:g}){}", at.x, at.y, goal.x, goal.y,
      watchdog_barks() ? fmt::format(", and no robot has moved for {} ticks", kWatchdogTicks) : "");
}

void Scorecard::sum_up(Summary& summary) const {
  summary.robots = std::ssize(robots_);
  summary.arrived = arrived_;
  summary.ticks = stage_.tick.value;
  summary.recovery_ticks = recovery_ticks_;
  for (Seat seat = 0; seat < robots_.size(); ++seat) {
    if (const std::optional<Tick> cost = robots_[seat].cost) {
      summary.sum_of_costs += cost->value;
      summary.makespan = std::max(summary.makespan, cost->value);
      // In the plane it rests on a planned way, and a robot may have found a shorter one.
      summary.lower_bound += std::min(cost->value, stage_.world->cost_alone(RobotId{seat}));
    } else {
      summary.pending.push_back({stage_.scenario.robots[seat].name, reason(seat)});
    }
  }
}

}  // namespace fleetpact
