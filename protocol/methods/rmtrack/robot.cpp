#include "protocol/methods/rmtrack/robot.hpp"

#include <algorithm>
#include <utility>

#include "geometry/plane/outline.hpp"
#include "protocol/core/active_goal.hpp"
#include "protocol/core/neighbours.hpp"
#include "protocol/core/sketch.hpp"
#include "protocol/motion/legs.hpp"

namespace fleetpact::rmtrack {
namespace {

/// The pace is a running mean over about this many ticks.
constexpr double kPaceMemory = 12;
constexpr int kTicksToJam = 8;
/// A robot gives up after this many tries in a row in a fleet that stands still.
constexpr int kStillFailures = 2;
/// Places on the way to a goal that is taken: how many it tries, and how many reaches apart they are.
constexpr int kWaitingPlaces = 6;
constexpr double kWaitingSpacing = 4;
constexpr int kTicksBetweenTries = 8;

Outlook outlook_of(const Ruling& ruling) {
  if (!ruling.obstruction) {
    if (ruling.waiting_on.empty()) return {};
    return {Outlook::Kind::hopeful, {}, "it waits for others to pass", ruling.waiting_on};
  }
  const Obstruction& why = *ruling.obstruction;
  if (why.cause != Obstruction::Cause::robots) {
    const bool proved = why.cause == Obstruction::Cause::walls;
    return outlook_without({proved ? Plan::Outcome::infeasible : Plan::Outcome::gave_up}, why.found);
  }
  return {why.still_failures >= kStillFailures ? Outlook::Kind::stuck : Outlook::Kind::hopeful, why.found,
          "no trajectory to its goal was found past the robots in its way", why.in_the_way};
}

}  // namespace

Robot::Robot(const Rules& rules, RobotId id, Mission mission, std::unique_ptr<RobotArbiter> arbiter)
    : rules_(rules),
      id_(id),
      mission_(std::move(mission)),
      arbiter_(std::move(arbiter)),
      follower_(Follower::make(id, mission_.body, rules.setting)) {}

void Robot::sense(const Senses& senses, Effects& effects) {
  senses_ = &senses;
  const double arc_before = follower_->at();

  follower_->sense(senses);
  observe_last_step(arc_before);
  if (const std::optional<Commitment>& kept = mission_.commitment; !track_ && kept && !kept->times.empty()) {
    // The same trajectory has the same id, so the labels that others hold for it are good again.
    const Stamp issued{static_cast<std::int64_t>(kept->times.front())};
    take({id_, issued, mission_.body, Path(kept->poses, mission_.body.shape().swing())}, effects);
  }
  if (!follower_->on_path())
    take(Trajectory::parked(id_, first_stamp_of(senses.tick), mission_.body, senses.pose), effects);
  review_task();
  arbiter_->submit(senses.tick, {progress(), track_.get(), &task_, &senses}, effects);
  obey(effects);
}

void Robot::hear(Round round, std::span<const Packet> inbox, Effects& effects) {
  arbiter_->hear(round, inbox, effects);
  obey(effects);
}

/// It keeps to its trajectory, which others have planned with, and asks for the next where that ends.
void Robot::set_mission(const Mission& mission) {
  Mission next = mission;
  next.commitment = mission_.commitment;
  mission_ = std::move(next);
  forget_waiting_places();
  renumber_task();
}

void Robot::forget_waiting_places() {
  waiting_place_.reset();
  places_tried_ = 0;
  obstructed_.reset();
}

/// Listeners tell a new task by its leg, so no number may come twice, even after a restart.
void Robot::renumber_task() {
  renumbered_ = senses_ != nullptr ? senses_->tick + 1 : mission_.depart;
  first_leg_ = std::max(task_.leg + 1, static_cast<std::size_t>(renumbered_.value));
  task_ = {.leg = first_leg_};
}

/// Only one trajectory at a time can end on a goal. If those who share it waited where they are, each would
/// keep it from the others for a whole trip. So they drive most of the way, and wait there.
void Robot::review_waiting_place() {
  const Point here = senses_->pose.position;
  if (waiting_place_ && distance(here, *waiting_place_) <= kGoalTolerance) {
    waiting_place_.reset();
    places_tried_ = kWaitingPlaces;
    return renumber_task();
  }
  if (!obstructed_ || *obstructed_ < renumbered_) return;
  if (!waiting_place_ && places_tried_ >= kWaitingPlaces) {
    // It asks afresh, since the wait after each failure doubles and the goal will soon be free.
    if (senses_->tick - renumbered_ >= kTicksBetweenTries) renumber_task();
    return;
  }
  const Plan plan = plan_leg(rules_.setting, mission_, current_leg(mission_, *senses_), senses_->pose);
  const double spacing = kWaitingSpacing * mission_.body.reach();
  const double arc = plan.found() ? plan.path.length() - (spacing * (2 + places_tried_)) : 0;
  waiting_place_.reset();
  if (arc > spacing && places_tried_ < kWaitingPlaces) waiting_place_ = plan.path.pose_at(arc).position;
  places_tried_ = waiting_place_ ? places_tried_ + 1 : kWaitingPlaces;
  renumber_task();
}

void Robot::observe_last_step(double arc_before) {
  const double stride = rules_.stride(mission_.body);
  const double made_good = std::clamp((follower_->at() - arc_before) / stride, 0.0, 1.0);
  // Waiting is no disturbance, so a robot that had no room to drive goes by whether its body was willing.
  const bool had_room =
      target_ && *target_ - arc_before >=
                     stride + Dynamics(mission_.body, rules_.setting.tick_seconds).envelope_length(stride);
  const double willing = could_move_ ? 1 : 0;
  pace_ += ((had_room && held_up_by_.empty() ? made_good : willing) - pace_) / kPaceMemory;

  constexpr double kCrawl = 0.01;
  if (made_good >= kCrawl || (could_move_ && target_ && held_up_by_.empty())) {
    ticks_jammed_ = 0;
  } else if (!held_up_by_.empty()) {
    ++ticks_jammed_;
  }
  target_.reset();
  held_up_by_.clear();
  could_move_ = senses_->can_move;
}

void Robot::review_task() {
  if (mission_.goals.empty()) return;
  const std::size_t leg = current_leg(mission_, *senses_);
  if (std::exchange(leg_, leg) != leg) forget_waiting_places();
  if (!mission_.route && (mission_.endless || leg + 1 < mission_.goals.size())) review_waiting_place();
  if (mission_.route && (!task_.route || first_leg_ + leg != task_.leg)) {
    task_.route = plan_leg(rules_.setting, mission_, leg, senses_->pose).path;
    route_arc_ = 0;
  }
  const std::optional<ActiveGoal> active = active_goal(mission_, *senses_, rules_.setting.hold_goals);
  task_.leg = first_leg_ + leg;
  task_.departed = senses_->tick >= mission_.depart;
  task_.goal = active ? std::optional(waiting_place_.value_or(active->goal)) : std::nullopt;
  task_.hold = active && active->hold;
  if (!task_.route) return;
  // A route may cross itself. A trajectory that ends where it does tells how much of it is left.
  const Path& route = *task_.route;
  if (track_->last() > 0 && route.apart(track_->path().poses().back(), route.poses().back()) < kStandoff) {
    route_arc_ = route.length() - (track_->path().length() - follower_->at());
  }
  route_arc_ = route.nearest(senses_->pose, route_arc_);
}

void Robot::take(const Trajectory& trajectory, Effects& effects) {
  track_ = shared_track(rules_.tracks, trajectory);
  follower_->follow(trajectory.path);
  effects.commitment = {task_.leg, trajectory.path.poses(), {static_cast<double>(trajectory.issued.value)}};
  ticks_jammed_ = 0;
  target_.reset();
}

Progress Robot::progress() const {
  Progress progress{.robot = id_,
                    .tick = senses_->tick,
                    .trajectory = track_->id(),
                    .arc = follower_->at(),
                    .stop = follower_->stopping_point(),
                    .route_arc = route_arc_,
                    .pace = pace_,
                    .halted = follower_->can_halt(),
                    .jammed = ticks_jammed_ >= kTicksToJam,
                    .lag = arbiter_->lag()};
  const bool has_goal = task_.goal && distance(senses_->pose.position, *task_.goal) > kGoalTolerance;
  if (progress.jammed || (has_goal && track_->step_at(progress.arc) == track_->last())) {
    for (const SensedBody& other : senses_->bodies) {
      if (is_at_rest(other)) progress.bystanders.push_back({other.id, other.pose, *other.body});
    }
  }
  return progress;
}

void Robot::obey(Effects& effects) {
  const Ruling* ruling = arbiter_->ruling();
  // A ruling that is withdrawn takes back the motion that it allowed.
  if (ruling == nullptr && target_) {
    target_.reset();
    follower_->advance(follower_->at(), effects);
  }
  if (ruling == nullptr) return;
  if (ruling->issue && ruling->trajectory != track_->id() && follower_->can_halt() &&
      ruling->issue->path.apart(ruling->issue->path.poses().front(), senses_->pose) < kTouchDepth) {
    effects.motion = senses_->pose;
    take(*ruling->issue, effects);
  }
  if (ruling->trajectory != track_->id()) return;
  effects.outlook = outlook_of(*ruling);
  if (ruling->obstruction && ruling->obstruction->cause == Obstruction::Cause::robots)
    obstructed_ = ruling->obstruction->found;
  // Its next trajectory will start where it has reported the jam.
  if (ticks_jammed_ >= kTicksToJam && arbiter_->lag() > 0) return;
  const double target = track_->to(std::min(ruling->limit, track_->last()));
  if (std::exchange(target_, target) == target) return;
  follower_->advance(target, effects);
  held_up_by_ = follower_->held_up_by();
}

void Robot::sketch(Sketch& sketch) const {
  if (!track_) return;
  if (track_->step_at(follower_->at()) < track_->last()) {
    sketch.draw(Figure::Kind::line, "trajectories", line_of(track_->path()));
  }
  const Ruling* ruling = arbiter_->ruling();
  if (ruling != nullptr && ruling->obstruction) {
    sketch.waiting_for = "a trajectory past the robots in its way";
    sketch.waiting_on = ruling->obstruction->in_the_way;
  } else if (ruling != nullptr && !ruling->waiting_on.empty()) {
    sketch.waiting_for = "its turn at an obstacle";
    sketch.waiting_on = ruling->waiting_on;
    sketch.link("labels", ruling->waiting_on, "passes first");
  } else if (ticks_jammed_ > 0) {
    sketch.waiting_for = "a body in its way";
    sketch.waiting_on = held_up_by_;
  }
  if (target_ && *target_ < track_->path().length()) {
    const double reach = mission_.body.reach();
    const Point stop = track_->path().pose_at(*target_).position;
    const Point across = reach * left_of(unit(track_->path().pose_at(*target_ + reach).position - stop));
    sketch.draw(Figure::Kind::line, "stop lines", {stop - across, stop + across}, "it may drive up to here");
  }
  arbiter_->sketch(sketch);
}

}  // namespace fleetpact::rmtrack
