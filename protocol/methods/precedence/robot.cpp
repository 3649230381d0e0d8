#include "protocol/methods/precedence/robot.hpp"

#include <algorithm>

#include "geometry/plane/outline.hpp"
#include "protocol/core/active_goal.hpp"
#include "protocol/core/neighbours.hpp"
#include "protocol/core/sketch.hpp"
#include "protocol/methods/precedence/keep_right.hpp"
#include "protocol/motion/legs.hpp"

namespace fleetpact::precedence {
namespace {

/// A body that has refused this many steps in a row gives up its course, so that others plan round it.
constexpr std::int64_t kLongStall = 30;
/// A robot reports that it is stuck once nothing ahead of it has moved for this many lapses.
constexpr std::int64_t kLapsesToGiveUp = 20;
/// A robot that has stood for this many ticks on the way to one goal is overdue.
constexpr std::int64_t kLongDelay = 100;
constexpr double kRounding = 1e-9;

}  // namespace

Robot::Robot(const Rules& rules, RobotId id, Mission mission, Epoch epoch,
             std::unique_ptr<Arbiter<Report, Ruling>> arbiter)
    : rules_(rules),
      mission_(std::move(mission)),
      arbiter_(std::move(arbiter)),
      follower_(Follower::make(id, mission_.body, rules.setting)),
      course_id_{epoch, 0} {}

void Robot::sense(const Senses& senses, Effects& effects) {
  senses_ = &senses;

  follower_->sense(senses);
  stalled_for_ = senses.can_move ? 0 : stalled_for_ + 1;
  if (senses.velocity != Point{} || senses.tick < mission_.depart) stirred_ = senses.tick;
  count_delay();
  if (follower_->can_halt()) {
    choose_course(effects);
  } else if (is_pinned() && leg_) {
    leg_.reset();
    end_course_at_stop();
  } else if (has_new_mission_ && follower_->on_path()) {
    change_course(effects);
  }
  // After a restart the body may still be braking, along a path that is forgotten.
  if (!follower_->on_path()) return arbiter_->skip(senses.tick, effects);

  hold_ = std::max(hold_, follower_->at());
  if (senses.tick - granted_ > lapse()) release_beyond(0);
  follower_->advance(hold_, effects);
  review_outlook(effects);
  if (rules_.revises_at(senses.tick)) {
    arbiter_->submit(senses.tick, report(), effects);
  } else {
    arbiter_->skip(senses.tick, effects);
  }
  obey(effects);
}

void Robot::hear(Round round, std::span<const Packet> inbox, Effects& effects) {
  if (!follower_->on_path()) return;
  arbiter_->hear(round, inbox, effects);
  obey(effects);
}

void Robot::set_mission(const Mission& mission) {
  mission_ = mission;
  has_new_mission_ = true;
  gave_up_.reset();
}

/// Time in a queue counts too, for which the robot's goal is taken from it and then given back.
void Robot::count_delay() {
  const std::optional<ActiveGoal> active = active_goal(mission_, *senses_, rules_.setting.hold_goals);
  if (active &&
      (active->goal != delayed_for_ || distance(active->goal, senses_->pose.position) <= kGoalTolerance)) {
    delayed_for_ = active->goal;
    delay_ = 0;
    overdue_.reset();
  }
  if (senses_->velocity == Point{}) ++delay_;
  if (!overdue_ && delay_ > kLongDelay && duty() == Duty::onward) overdue_ = senses_->tick;
}

bool Robot::is_pinned() const {
  return stalled_for_ >= kLongStall || (!mission_.goals.empty() && senses_->tick < mission_.depart);
}

Duty Robot::duty() const {
  if (!leg_ && is_pinned()) return Duty::pinned;
  if (!leg_ || has_no_way_) return Duty::free;
  if (*leg_ + 1 < mission_.goals.size() || mission_.endless) return Duty::onward;
  return active_goal(mission_, *senses_, rules_.setting.hold_goals) || rules_.setting.hold_goals ? Duty::stays
                                                                                                 : Duty::free;
}

/// A goal may lie so near another body that the safety guard keeps the robot a millimetre short of it.
bool Robot::is_stopped_short() const {
  const double left = path().length() - follower_->at();
  return senses_->velocity == Point{} && hold_ >= path().length() && left > 0 && left <= 2 * kStandoff;
}

/// Lines 6 to 11 of algorithm 1.
void Robot::choose_course(Effects& effects) {
  const bool lost = std::exchange(has_new_mission_, false) || !follower_->on_path();
  if (is_pinned() || mission_.goals.empty()) {
    if (!lost && (!is_pinned() || (!leg_ && path().length() == 0))) return;
    leg_.reset();
    return post(Course::standing(mission_.body.shape(), senses_->pose), 0);
  }
  const std::size_t leg = current_leg(mission_, *senses_);
  if (!lost && is_stopped_short()) end_course_at_stop();
  if (!lost && leg_ && (leg == leg_ || !follower_->finished())) return;
  leg_ = leg;
  post(course_for(leg, senses_->pose, effects), 0);
}

/// A body may be held up for long before it comes to rest, and others should not wait for the rest of its
/// way.
void Robot::end_course_at_stop() {
  Course rest = course_;
  rest.moves = moves_between(course_, follower_->at(), follower_->stopping_point());
  post(std::move(rest), 0);
  hold_ = path().length();
}

/// For a new mission while the body moves: the new course starts with the part that the robot holds.
void Robot::change_course(Effects& effects) {
  has_new_mission_ = false;
  const double end = std::max(hold_, follower_->stopping_point());
  const Path held = path().slice(follower_->at(), end);
  leg_ = mission_.goals.empty() ? std::nullopt : std::optional(current_leg(mission_, *senses_));
  Course course = leg_ ? course_for(*leg_, path().pose_at(end), effects) : Course{mission_.body.shape(), {}};
  course.moves.insert(course.moves.begin(), Move{held});
  post(std::move(course), 0);
  hold_ = held.length();
}

Course Robot::course_for(std::size_t leg, const Pose& pose, Effects& effects) {
  Course course = Course::standing(mission_.body.shape(), pose);
  course.posted = course.set_out = senses_->tick;
  const bool is_done = !active_goal(mission_, *senses_, rules_.setting.hold_goals);
  if (is_done && !mission_.route) return course;
  Plan plan = plan_leg(rules_.setting, mission_, leg, pose);
  has_no_way_ = !plan.found();
  if (has_no_way_) {
    effects.outlook = outlook_without(plan, senses_->tick, rules_.setting.map);
  } else if (mission_.route) {
    const double at = plan.path.nearest(pose);
    course.moves = {Move::along(plan.path, at, is_done ? at : plan.path.length())};
    course.route = std::move(plan.path);
  } else if (rules_.keeps_right && has_yielded_ && (leg > 0 || mission_.endless)) {
    course.keeps_right = true;
    course.moves = {{keep_right(plan.path, {course.shape, pose, mission_.goals[leg]}, rules_.setting)}};
  } else {
    course.moves = {{std::move(plan.path)}};
  }
  return course;
}

void Robot::post(Course course, double at) {
  course_ = std::move(course);
  ++course_id_.serial;
  arbiter_has_course_ = false;
  follower_->follow(path_of(course_), at);
  hold_ = follower_->at();
  grant_ = {};
  stirred_ = senses_->tick;
}

/// The hold has to last until the answer to the next report comes.
double Robot::wish() const {
  const auto needed = [&](std::int64_t lag) {
    return follower_->clearance_needed(static_cast<double>(rules_.period + 1 + lag));
  };
  if (arbiter_->lag() == 0) return needed(0);
  // Two robots that come into range of each other should still be able to yield.
  const double farthest = rules_.setting.arbiter == ArbiterKind::central
                              ? kInfinity
                              : follower_->at() + (rules_.setting.range / 4);
  return std::max(needed(0), std::min(needed(arbiter_->lag()), farthest));
}

Report Robot::report() const {
  Report report{
      {course_id_, follower_->at(), hold_, wish(), duty(), stirred_, overdue_}, {}, {}, arbiter_->lag()};
  if (!arbiter_has_course_) report.course = course_;
  report.bodies.reserve(senses_->bodies.size());
  for (const SensedBody& other : senses_->bodies) {
    report.bodies.push_back({other.id, other.body->shape(), other.pose, !is_at_rest(other), other.velocity});
  }
  return report;
}

void Robot::release_beyond(double arc) {
  hold_ = std::min(hold_, std::max(arc, follower_->stopping_point()));
}

void Robot::obey(Effects& effects) {
  const Ruling* ruling = arbiter_->ruling();
  if (ruling == nullptr || ruling->course != course_id_) return;
  arbiter_has_course_ = ruling->grant.has_value();
  if (!ruling->grant) return;
  grant_ = *ruling->grant;
  granted_ = senses_->tick;
  has_yielded_ = has_yielded_ || grant_.waits_for;
  stirred_ = std::max(stirred_, grant_.stirred);
  const double before = hold_;
  release_beyond(grant_.hold);
  hold_ = std::max(hold_, std::min(grant_.hold, path().length()));
  if (ruling->reroute) {
    // A step that it has commanded in this tick may lead beyond where the courses part.
    if (hold_ < before) follower_->advance(hold_, effects);
    take(*ruling->reroute, effects);
  }
  if (follower_->depends_on(before, hold_)) follower_->advance(hold_, effects);
}

void Robot::take(const Reroute& reroute, Effects& effects) {
  if (reroute.course.moves.empty()) return;
  const double at = follower_->at() - reroute.from;
  const double shared = reroute.course.moves.front().path.length();
  if (at < 0 || hold_ > reroute.from + shared + kRounding) return;
  if (reroute.course.reroutes > course_.reroutes) effects.count(counters::kReroutes);
  post(reroute.course, at);
  hold_ = std::max(hold_, shared);
}

void Robot::review_outlook(Effects& effects) {
  const Tick now = senses_->tick;
  const std::int64_t patience = kLapsesToGiveUp * lapse();
  const bool stuck = grant_.waits_for && now - stirred_ > patience && now - granted_ <= lapse();
  if (!stuck) {
    if (std::exchange(gave_up_, std::nullopt)) effects.outlook = Outlook{};
  } else if (!gave_up_ || now - *gave_up_ >= lapse()) {
    gave_up_ = now;
    effects.outlook = {Outlook::Kind::stuck,
                       now - patience,
                       "no order, detour or retreat was found that gets it past",
                       {*grant_.waits_for}};
  }
}

void Robot::sketch(Sketch& sketch) const {
  if (!follower_->on_path() || follower_->finished()) return;
  sketch.draw(Figure::Kind::line, "paths", line_of(path()));
  if (hold_ > follower_->at())
    sketch.draw(Figure::Kind::arrow, "holds", line_of(path().slice(follower_->at(), hold_)));
  if (grant_.waits_for) {
    sketch.draw(Figure::Kind::polygon, "critical points", outline_at(course_.shape, path().pose_at(hold_)));
    sketch.link("precedences", {*grant_.waits_for}, "yields to");
    sketch.waiting_for = "a robot that has precedence";
    sketch.waiting_on = {*grant_.waits_for};
  } else if (senses_->tick - granted_ > rules_.period + arbiter_->lag()) {
    sketch.waiting_for = "a grant";
  } else if (!follower_->held_up_by().empty()) {
    sketch.waiting_for = "room to brake";
    sketch.waiting_on = follower_->held_up_by();
  }
}

}  // namespace fleetpact::precedence
