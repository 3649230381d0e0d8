#include "protocol/methods/pact/robot.hpp"

#include <fmt/core.h>

#include <utility>

#include "protocol/core/neighbours.hpp"
#include "protocol/core/sketch.hpp"
#include "protocol/methods/pact/transition.hpp"
#include "protocol/motion/legs.hpp"

namespace fleetpact::pact {
namespace {

/// In radii: how far ahead a robot asks for space, unless it is fast.
constexpr double kLookahead = 4;
/// How often a navigator may change its mind in one request. After that the robot pushes, and so arrives.
constexpr int kSwerves = 24;
constexpr std::int64_t kTicksBetweenSwerves = 8;
constexpr std::int64_t kTicksBetweenAttempts = 200;

/// Long enough for a push to run down a line of robots, and for the last of them to step aside.
std::int64_t patience_ticks(const Rules& rules, const Body& body) {
  const double slowest = std::ranges::min(rules.setting.bodies, {}, &Body::speed).speed;
  const double seconds =
      (kLookahead * rules.radius() / slowest) + (body.accel ? body.speed / *body.accel : 0);
  return 40 + static_cast<std::int64_t>(std::min(1e6, seconds / rules.setting.tick_seconds));
}

std::vector<Disc> standing_in(const Senses& senses) {
  std::vector<Disc> standing;
  for (const SensedBody& body : senses.bodies) {
    if (is_at_rest(body)) standing.push_back(Disc::of(body));
  }
  return standing;
}

/// A navigator knows nothing of sensors.
std::vector<Disc> with_margin(std::vector<Disc> discs, const Rules& rules) {
  for (Disc& disc : discs) disc.radius += sensing_margin(rules.setting.sensor_error);
  return discs;
}

bool has_room_to_turn(const Senses& senses, const Body& own, double sensor_error) {
  return std::ranges::none_of(senses.bodies, [&](const SensedBody& body) {
    return distance(body.pose.position, senses.pose.position) <
           (1.1 * (own.reach() + body.body->reach())) + sensing_margin(sensor_error);
  });
}

}  // namespace

Robot::Robot(const Rules& rules, RobotId id, const Mission& mission, const Navigator& navigator,
             const ArbiterMaker& make_arbiter)
    : rules_(rules),
      id_(id),
      body_(mission.body),
      agenda_(rules, id, mission),
      course_(navigator),
      steering_(id, mission.body, rules.setting),
      patience_(patience_ticks(rules, mission.body), rules.radius(), rules.setting.sensor_error),
      arbiter_(make_arbiter(senses_)) {}

void Robot::sense(const Senses& senses, Effects& effects) {
  senses_ = &senses;
  has_obeyed_ = false;
  steering_.sense(senses);
  if (forced_ && steering_.has_finished()) forced_.reset();
  is_on_course_ = is_on_course_ && steering_.is_on_way();
  const bool is_redirected = std::exchange(has_new_mission_, false);
  if (agenda_.update(senses, effects) || is_redirected) {
    course_.forget();
    is_on_course_ = false;
    plan_due_ = senses.tick;
    swerves_left_ = kSwerves;
  }
  patience_.expect_lag(arbiter_->lag());
  if (patience_.update(senses)) lose_patience(effects);
  if (senses.velocity != Point{} && outlook_.kind == Outlook::Kind::stuck) set_outlook({}, effects);
  if (agenda_.request() && !forced_ && steering_.is_ready()) plan(effects);
  arbiter_->submit(senses.tick, report(), effects);
  obey(effects);
}

void Robot::hear(Round round, std::span<const Packet> inbox, Effects& effects) {
  arbiter_->hear(round, inbox, effects);
  obey(effects);
}

void Robot::set_mission(const Mission& mission) {
  agenda_.set_mission(mission);
  has_new_mission_ = true;
  outlook_ = {};
}

void Robot::lose_patience(Effects& effects) {
  forced_.reset();
  course_.forget();
  is_on_course_ = false;
  plan_due_ = senses_->tick;
  if (!patience_.is_exhausted() || !agenda_.request()) return;
  // A request that cannot be served must not hold up the younger ones for ever.
  agenda_.requeue(senses_->tick);
  set_outlook({Outlook::Kind::stuck, senses_->tick - patience_.ticks(),
               "robots that do not give way block it", patience_.blockers()},
              effects);
}

void Robot::plan(Effects& effects) {
  const Tick now = senses_->tick;
  if (is_on_course_ ? now < plan_due_ || swerves_left_ == 0 : now < plan_due_ - kTicksBetweenSwerves) return;
  const std::vector<Disc> standing = with_margin(standing_in(*senses_), rules_);
  const std::vector<Disc> immobile = with_margin(patience_.immobile(), rules_);
  const Trip trip{steering_.rest(), agenda_.request()->spot, body_.reach(), standing, immobile};
  if (is_on_course_) {
    // It looks farther than it claims, so that it can swerve before it pushes.
    if (!course_.would_swerve(head_of(steering_.ahead(2 * lookahead()), 2 * lookahead()), trip)) return;
    --swerves_left_;
    course_.shelve(steering_.ahead());
  }
  const std::optional<Polyline> way = course_.plan(trip, /*mend=*/is_on_course_);
  plan_due_ = now + (way ? kTicksBetweenSwerves : kTicksBetweenAttempts);
  if (way) {
    steering_.take(*way, has_room_to_turn(*senses_, body_, rules_.setting.sensor_error));
    is_on_course_ = true;
  } else if (!is_on_course_) {
    give_up(trip.to, effects);
  }
}

void Robot::give_up(Point spot, Effects& effects) {
  const Plan alone = rules_.setting.planner->plan({body_.shape(), senses_->pose, spot});
  if (!alone.found()) return set_outlook(outlook_without(alone, senses_->tick), effects);
  set_outlook(
      {Outlook::Kind::stuck,
       senses_->tick,
       fmt::format("the way to its goal is too narrow for the partition's radius of {:g} m", rules_.radius()),
       {}},
      effects);
}

/// How much farther ahead it asks on a slow radio. Long claims get in each other's way, so this is bounded.
double Robot::lead() const {
  // Its neighbours need only the time to hear of a claim, and the centre's grant has to last the whole round
  // trip.
  const double most = rules_.setting.arbiter == ArbiterKind::central ? 2 * kLookahead : kLookahead;
  return std::min(static_cast<double>(arbiter_->lag()) * steering_.longest_move(),
                  most * std::max(rules_.radius(), steering_.longest_move()));
}

double Robot::lookahead() const {
  return (kLookahead * std::max(rules_.radius(), steering_.longest_move())) + lead();
}

Report Robot::report() const {
  Report report{.position = steering_.rest(),
                .velocity = senses_->velocity,
                .radius = body_.reach(),
                .horizon = (3 * steering_.longest_move()) +
                           (rules_.setting.arbiter == ArbiterKind::central ? lead() : 0),
                .forced = forced_,
                .home = agenda_.home(),
                .immobile = patience_.immobile(),
                .lag = arbiter_->lag()};
  if (forced_) report.forced->way = steering_.ahead();
  if (!forced_ && !is_on_course_) return report;
  report.personal = agenda_.request();
  // A robot that steps aside for its own push keeps its claim, or those that it pushes would come back.
  if (report.personal && (!forced_ || forced_->priority.origin == id_)) {
    const Polyline way = forced_ ? course_.shelved_from(steering_.rest()) : steering_.ahead();
    if (!way.empty()) set_transition(*report.personal, way, lookahead(), rules_.graph.partition());
  }
  return report;
}

void Robot::obey(Effects& effects) {
  const Ruling* ruling = arbiter_->ruling();
  if (ruling == nullptr || std::exchange(has_obeyed_, true) || !steering_.is_ready()) return;
  if (ruling->is_new_way && ruling->forced) {
    if (is_on_course_) course_.shelve(steering_.ahead());
    is_on_course_ = false;
    steering_.take(ruling->forced->way, /*turns=*/false);
    if (!forced_) effects.count(counters::kPushes);
  }
  forced_ = ruling->forced;
  if (!forced_ && !is_on_course_) return;
  steering_.drive(ruling->grant, effects);
  if (ruling->in_turn || steering_.has_finished() || !senses_->can_move) return;
  std::vector<RobotId> blockers = ruling->waiting_on.empty() ? steering_.held_up_by() : ruling->waiting_on;
  patience_.wait_for(std::move(blockers));
}

void Robot::set_outlook(Outlook outlook, Effects& effects) {
  outlook_ = std::move(outlook);
  effects.outlook = outlook_;
}

void Robot::sketch(Sketch& sketch) const {
  if (senses_ == nullptr) return;
  const Report now = report();
  if (now.personal && now.personal->transition.size() > 1) {
    sketch.draw(Figure::Kind::line, "space requests", now.personal->transition,
                fmt::format("asked at tick {}", now.personal->priority.since.value));
  }
  if (now.forced) {
    sketch.draw(Figure::Kind::arrow, "pushes", now.forced->way,
                fmt::format("pushed for a request of tick {}", now.forced->priority.since.value));
    sketch.link("pushers", {now.forced->pusher});
  }
  if (!now.personal && !now.forced) return;
  const Ruling* ruling = arbiter_->ruling();
  if (ruling == nullptr) {
    sketch.waiting_for = "a ruling of the arbiter";
  } else if (ruling->grant < kStandoff && !ruling->waiting_on.empty()) {
    sketch.waiting_for = "the space that it asked for to be clear";
    sketch.waiting_on = ruling->waiting_on;
  }
}

}  // namespace fleetpact::pact
