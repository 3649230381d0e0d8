#include "protocol/methods/precedence/robot.hpp"

#include <algorithm>

#include "geometry/plane/outline.hpp"
#include "protocol/core/active_goal.hpp"
#include "protocol/core/neighbours.hpp"
#include "protocol/core/sketch.hpp"
#include "protocol/motion/legs.hpp"

namespace fleetpact::precedence {
namespace {

/// A body that has refused this many steps in a row gives up its course, so that others plan round it.
constexpr std::int64_t kLongStall = 30;
/// A robot reports that it is stuck once nothing ahead of it has moved for this many lapses.
constexpr std::int64_t kLapsesToGiveUp = 20;
constexpr double kRounding = 1e-9;

}  // namespace

Robot::Robot(const Rules& rules, RobotId id, Mission mission, Epoch epoch,
             std::unique_ptr<Arbiter<Report, Ruling>> arbiter)
    : rules_(rules),
      mission_(std::move(mission)),
      arbiter_(std::move(arbiter)),
      driver_(id, mission_.body, rules.setting),
      course_id_{epoch, 0} {}

void Robot::sense(const Senses& senses, Effects& effects) {
  senses_ = &senses;

  driver_.sense(senses);
  stalled_for_ = senses.can_move ? 0 : stalled_for_ + 1;
  if (senses.velocity != Point{} || senses.tick < mission_.depart) stirred_ = senses.tick;
  if (driver_.can_halt()) {
    choose_course(effects);
  } else if (senses.odometer != nullptr && is_pinned() && leg_) {
    end_course_with_base();
  }
  // After a restart the body may still be braking, along a path that is forgotten.
  if (!driver_.on_path()) return;

  hold_ = std::max(hold_, driver_.at());
  if (senses.tick - granted_ > rules_.lapse()) release_beyond(0);
  driver_.advance(hold_, effects);
  review_outlook(effects);
  if (!rules_.revises_at(senses.tick)) return;
  arbiter_->submit(senses.tick, report(), effects);
  obey(effects);
}

void Robot::hear(Round round, std::span<const Packet> inbox, Effects& effects) {
  if (!driver_.on_path() || !rules_.revises_at(senses_->tick)) return;
  arbiter_->hear(round, inbox, effects);
  obey(effects);
}

bool Robot::is_pinned() const {
  return stalled_for_ >= kLongStall || (!mission_.goals.empty() && senses_->tick < mission_.depart);
}

Duty Robot::duty() const {
  if (!leg_ && is_pinned()) return Duty::pinned;
  if (!leg_ || has_no_way_) return Duty::free;
  if (*leg_ + 1 < mission_.goals.size()) return Duty::onward;
  return active_goal(mission_, *senses_, rules_.setting.hold_goals) || rules_.setting.hold_goals ? Duty::stays
                                                                                                 : Duty::free;
}

/// Lines 6 to 11 of algorithm 1.
void Robot::choose_course(Effects& effects) {
  const bool lost = !driver_.on_path();
  if (is_pinned() || mission_.goals.empty()) {
    if (!lost && (!is_pinned() || (!leg_ && path().length() == 0))) return;
    leg_.reset();
    return post(Course::standing(mission_.body.shape(), senses_->pose), 0);
  }
  const std::size_t leg = current_leg(mission_, *senses_);
  if (!lost && leg_ && (leg == leg_ || !driver_.finished())) return;
  leg_ = leg;
  post(course_for(leg, effects), 0);
}

/// An outside vehicle may be held up for long before it comes to rest, and others should not wait for the
/// rest of its way.
void Robot::end_course_with_base() {
  Course rest = course_;
  rest.moves = moves_between(course_, driver_.at(), driver_.stopping_point());
  leg_.reset();
  post(std::move(rest), 0);
  hold_ = path().length();
}

Course Robot::course_for(std::size_t leg, Effects& effects) {
  const Pose& pose = senses_->pose;
  Course course = Course::standing(mission_.body.shape(), pose);
  course.posted = senses_->tick;
  const bool is_done = !active_goal(mission_, *senses_, rules_.setting.hold_goals);
  if (is_done && !mission_.route) return course;
  Plan plan = plan_leg(rules_.setting, mission_, leg, pose);
  has_no_way_ = !plan.found();
  if (has_no_way_) {
    effects.outlook = outlook_without(plan, senses_->tick);
  } else if (mission_.route) {
    const double at = plan.path.nearest(pose);
    course.moves = {Move::along(plan.path, at, is_done ? at : plan.path.length())};
    course.route = std::move(plan.path);
  } else {
    course.moves = {{std::move(plan.path)}};
  }
  return course;
}

void Robot::post(Course course, double at) {
  course_ = std::move(course);
  ++course_id_.serial;
  arbiter_has_course_ = false;
  driver_.follow(path_of(course_), at);
  hold_ = driver_.at();
  grant_ = {};
  stirred_ = senses_->tick;
}

/// Enough to speed up until a tick after the next revision, and to brake from there.
double Robot::wish() const {
  const Dynamics& dynamics = driver_.dynamics();
  const auto ticks = static_cast<double>(rules_.period + 1);
  if (const vehicle::Odometer* odometer = senses_->odometer) {
    const double ahead = odometer->longest_base + (ticks * dynamics.longest_move());
    return std::min(path().length(), senses_->can_move ? driver_.at() + ahead : driver_.stopping_point());
  }
  const double gain = senses_->can_move ? ticks * dynamics.sharpest_change() : 0;
  const double move = std::min(dynamics.longest_move(), norm(dynamics.move_at(senses_->velocity)) + gain);
  // Turning on the spot uses up arc length at any speed.
  const double turning = course_.shape.is_disc() ? 0 : ticks * dynamics.longest_move();
  const double ahead = std::max(ticks * move, turning) + dynamics.envelope_length(move);
  return std::min(path().length(), driver_.at() + ahead);
}

Report Robot::report() const {
  Report report{{course_id_, driver_.at(), hold_, wish(), duty(), stirred_}, {}, {}};
  if (!arbiter_has_course_) report.course = course_;
  report.bodies.reserve(senses_->bodies.size());
  for (const SensedBody& other : senses_->bodies) {
    report.bodies.push_back({other.id, other.body->shape(), other.pose, !is_at_rest(other)});
  }
  return report;
}

void Robot::release_beyond(double arc) { hold_ = std::min(hold_, std::max(arc, driver_.stopping_point())); }

void Robot::obey(Effects& effects) {
  const Ruling* ruling = arbiter_->ruling();
  if (ruling == nullptr || ruling->course != course_id_) return;
  arbiter_has_course_ = ruling->grant.has_value();
  if (!ruling->grant) return;
  grant_ = *ruling->grant;
  granted_ = senses_->tick;
  stirred_ = std::max(stirred_, grant_.stirred);
  const double before = hold_;
  release_beyond(grant_.hold);
  hold_ = std::max(hold_, std::min(grant_.hold, path().length()));
  if (ruling->reroute) take(*ruling->reroute, effects);
  // Finding the boldest motion takes work, and there is no other unless a hold, old or new, is near.
  const double slack = driver_.dynamics().longest_move() / 2;
  const bool is_near = hold_ != before && driver_.commanded_stop() + slack > std::min(before, hold_);
  if (is_near || senses_->odometer != nullptr) {
    driver_.advance(hold_, effects);
  }
}

void Robot::take(const Reroute& reroute, Effects& effects) {
  if (reroute.course.moves.empty()) return;
  const double at = driver_.at() - reroute.from;
  const double shared = reroute.course.moves.front().path.length();
  if (at < 0 || hold_ > reroute.from + shared + kRounding) return;
  if (reroute.course.reroutes > course_.reroutes) effects.count(counters::kReroutes);
  post(reroute.course, at);
  hold_ = std::max(hold_, shared);
}

void Robot::review_outlook(Effects& effects) {
  const Tick now = senses_->tick;
  const std::int64_t patience = kLapsesToGiveUp * rules_.lapse();
  const bool stuck = grant_.waits_for && now - stirred_ > patience && now - granted_ <= rules_.lapse();
  if (!stuck) {
    if (std::exchange(gave_up_, std::nullopt)) effects.outlook = Outlook{};
  } else if (!gave_up_ || now - *gave_up_ >= rules_.lapse()) {
    gave_up_ = now;
    effects.outlook = {Outlook::Kind::stuck,
                       now - patience,
                       "no order, detour or retreat was found that gets it past",
                       {*grant_.waits_for}};
  }
}

void Robot::sketch(Sketch& sketch) const {
  if (!driver_.on_path() || driver_.finished()) return;
  sketch.draw(Figure::Kind::line, "paths", line_of(path()));
  if (hold_ > driver_.at())
    sketch.draw(Figure::Kind::arrow, "holds", line_of(path().slice(driver_.at(), hold_)));
  if (grant_.waits_for) {
    sketch.draw(Figure::Kind::polygon, "critical points", outline_at(course_.shape, path().pose_at(hold_)));
    sketch.link("precedences", {*grant_.waits_for}, "yields to");
    sketch.waiting_for = "a robot that has precedence";
    sketch.waiting_on = {*grant_.waits_for};
  } else if (senses_->tick - granted_ > rules_.period) {
    sketch.waiting_for = "a grant";
  } else if (!driver_.held_up_by().empty()) {
    sketch.waiting_for = "room to brake";
    sketch.waiting_on = driver_.held_up_by();
  }
}

}  // namespace fleetpact::precedence
