#include "protocol/methods/pact/agenda.hpp"

#include <cmath>

#include "geometry/hash.hpp"

namespace fleetpact::pact {

Priority priority_of(RobotId robot, Tick since, std::uint64_t seed) {
  return {since, static_cast<std::uint32_t>(hash_of(seed, robot, since.value / kReshufflePeriod)), robot};
}

Agenda::Agenda(const Rules& rules, RobotId id, const Mission& mission)
    : rules_(rules),
      id_(id),
      goals_(mission.goals),
      depart_(mission.depart),
      holds_(rules.setting.hold_goals && !mission.endless) {}

void Agenda::set_mission(const Mission& mission) {
  goals_ = mission.goals;
  depart_ = mission.depart;
  holds_ = rules_.setting.hold_goals && !mission.endless;
  next_.reset();
  request_.reset();
}

void Agenda::request(Point spot, double stay, Tick now) {
  request_ = {priority_of(id_, now, rules_.setting.seed), spot, stay};
  asked_ = now;
  stayed_ = 0;
}

void Agenda::requeue(Tick now) {
  if (request_) request_->priority = priority_of(id_, now, rules_.setting.seed);
}

std::optional<Point> Agenda::home() const {
  const bool is_last = next_ && *next_ + 1 >= goals_.size();
  return holds_ && is_last ? std::optional(goals_.back()) : std::nullopt;
}

/// A robot that is pushed off its spot starts its stay afresh.
bool Agenda::has_stayed(const Senses& senses, Effects& effects) {
  stayed_ = distance(senses.pose.position, request_->spot) <= kGoalTolerance ? stayed_ + 1 : 0;
  if (stayed_ == 1)
    effects.outlook = {Outlook::Kind::hopeful,
                       senses.tick + std::llround(request_->stay / rules_.setting.tick_seconds),
                       {},
                       {}};
  return static_cast<double>(stayed_ - 1) * rules_.setting.tick_seconds >= request_->stay - 1e-9;
}

bool Agenda::update(const Senses& senses, Effects& effects) {
  if (goals_.empty() || senses.tick < depart_) return false;
  if (!next_) next_ = senses.goals_reached;
  bool changed = false;
  if (request_ && *next_ < goals_.size() && senses.goals_reached > *next_ &&
      (rules_.stay == 0 || has_stayed(senses, effects))) {
    effects.count(counters::kRequests);
    effects.peak(counters::kLongestWait, senses.tick - asked_);
    next_ = senses.goals_reached;
    request_.reset();
    changed = true;
  }
  if (*next_ < goals_.size()) {
    if (request_) return false;
    request(goals_[*next_], rules_.stay, senses.tick);
    return true;
  }
  if (!holds_) return changed;

  // Holding a goal is no request. A robot that has been pushed off asks for it again, behind all others.
  const double away = distance(senses.pose.position, goals_.back());
  if (request_ ? away > 0.4 * kGoalTolerance : away <= 0.8 * kGoalTolerance) return changed;
  if (request_) {
    request_.reset();
  } else {
    request(goals_.back(), 0, senses.tick);
  }
  return true;
}

}  // namespace fleetpact::pact
