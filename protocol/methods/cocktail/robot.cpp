#include "protocol/methods/cocktail/robot.hpp"

#include <algorithm>
#include <utility>

#include "protocol/core/active_goal.hpp"
#include "protocol/methods/cocktail/drawing.hpp"
#include "protocol/motion/legs.hpp"

namespace fleetpact::cocktail {
namespace {

Gait gait_of(const Body& body, const Dynamics& dynamics, const Rules& rules) {
  const auto cycle = static_cast<double>(body.cycle);
  const double step = (cycle * dynamics.longest_move()) + dynamics.braking_distance(dynamics.longest_move());
  // The front lets a robot take a step about as long as its distance from others.
  const double berth = std::max(1.25 * step, body.reach() / 4) + rules.sensor_error;
  return {std::min(berth, body.sight() / 2), body.sight(), body.reach(), body.speed,
          cycle * rules.tick_seconds};
}

std::vector<RobotId> robots_within(std::span<const VisibleObject> objects, double distance) {
  std::vector<RobotId> robots;
  for (const VisibleObject& object : objects) {
    if (object.robot() && object.d_min < distance) robots.push_back(*object.robot());
  }
  std::ranges::sort(robots);
  robots.erase(std::ranges::unique(robots).begin(), robots.end());
  return robots;
}

}  // namespace

Robot::Robot(const Rules& rules, Mission mission, std::uint64_t seed)
    : rules_(rules),
      mission_(std::move(mission)),
      seed_(seed),
      stepper_(rules, mission_.body),
      gait_(gait_of(mission_.body, stepper_.dynamics(), rules)) {}

void Robot::sense(const Senses& senses, Effects& effects) {
  senses_ = &senses;
  if (stepper_.is_due(senses) && (senses.tick >= mission_.depart || mission_.goals.empty())) {
    start_cycle(senses, effects);
  }
  effects.motion = stepper_.motion(senses);
}

void Robot::start_cycle(const Senses& senses, Effects& effects) {
  const std::optional<ActiveGoal> active = active_goal(mission_, senses, rules_.hold_goals);
  const std::vector<VisibleObject> objects = visible_objects(stepper_.dynamics().shape(), senses);
  is_held_up_ = false;
  if (active && !is_cut_off_) return pursue(active->goal, senses, objects, effects);
  leg_.reset();
  stepper_.begin(senses, objects, mission_.route ? Point{} : give_way(objects));
}

void Robot::start_leg(std::size_t number, const Senses& senses) {
  const Point here = senses.pose.position;
  constexpr double kBodyLengths = 150;
  const double ticks = kBodyLengths * 2 * gait_.reach / stepper_.dynamics().longest_move();
  const auto span = static_cast<std::int64_t>(std::clamp(ticks, 600.0, 1e9));
  const Navigator navigator(here, mission_.goals[number], gait_, rules_.local_direction,
                            hash_of(seed_, number));
  leg_.emplace(Leg{number, navigator, std::nullopt, Patience(senses.tick, span, gait_.reach / 4)});
  if (mission_.route) leg_->rail.emplace(mission_, number, here);
}

void Robot::pursue(Point goal, const Senses& senses, std::span<const VisibleObject> objects,
                   Effects& effects) {
  const std::size_t number = current_leg(mission_, senses);
  if (!leg_ || leg_->number != number) start_leg(number, senses);
  const Point here = senses.pose.position;
  const bool is_there = distance(here, goal) <= kGoalTolerance;
  Navigator::Course course;
  if (leg_->rail) {
    course.way = leg_->rail->steer(senses);
  } else if (!is_there) {
    course = leg_->navigator.steer(here, objects);
  } else if (constexpr double kRounding = 1e-9; distance(here, goal) > kRounding) {
    course.way = goal - here;
  }
  const double length = stepper_.begin(senses, objects, course.way);
  if (is_there) return;

  const Dynamics& dynamics = stepper_.dynamics();
  const double crawl = std::min({norm(course.way), dynamics.longest_move(), dynamics.sharpest_change()}) / 10;
  is_held_up_ = length <= crawl || course.round;
  if (is_held_up_) {
    auto robots = course.round ? std::vector{*course.round} : robots_within(objects, gait_.widest_berth);
    if (!robots.empty()) in_the_way_ = std::move(robots);
  }
  take_stock(course, senses, effects);
}

void Robot::take_stock(const Navigator::Course& course, const Senses& senses, Effects& effects) {
  Patience& patience = leg_->patience;
  const Point here = senses.pose.position;
  if (course.has_hit) effects.count(counters::kHitPoints);
  if (course.has_circled) {
    effects.count(counters::kCircles);
    patience.count_circle();
  }
  if (is_held_up_ || course.has_hit) patience.count_hold_up(mission_.body.cycle);

  const double left = leg_->rail ? leg_->rail->distance_left(here) : distance(here, leg_->navigator.target());
  if (course.is_cut_off) {
    is_cut_off_ = true;
    effects.outlook = Outlook{Outlook::Kind::unsolvable,
                              senses.tick,
                              "it has gone all the way round the walls that cut it off from its goal",
                              {}};
  } else if (patience.gains(left, senses.tick)) {
    effects.outlook = Outlook{};
    if (!is_held_up_) in_the_way_.clear();
  } else if (const std::optional<Tick> since = patience.runs_out(senses.tick)) {
    effects.outlook = Outlook{Outlook::Kind::stuck, *since,
                              in_the_way_.empty() ? "it finds no way to its goal that has room to spare"
                                                  : "it is in a jam, and finds no way past",
                              in_the_way_};
  }
}

Point Robot::give_way(std::span<const VisibleObject> objects) const {
  const VisibleObject* intruder = nullptr;
  double least = 2 * (gait_.widest_berth + rules_.s_max);
  for (const VisibleObject& object : objects) {
    if (dot(object.echo->velocity, object.towards) >= 0 || object.d_min >= least) continue;
    least = object.d_min;
    intruder = &object;
  }
  if (intruder == nullptr) return {};
  const Point across = left_of(unit(intruder->echo->velocity));
  const Point aside = dot(across, intruder->towards) > 0 ? -across : across;
  Boundary boundary(objects, gait_.widest_berth);
  const Side away = cross(intruder->towards, aside) > 0 ? Side::left : Side::right;
  const std::optional<Boundary::Heading> way = boundary.first_open({unit(aside - intruder->towards)}, away);
  return way ? boundary.berth() * way->direction : Point{};
}

void Robot::sketch(Sketch& sketch) const {
  if (senses_ == nullptr) return;
  draw_scan(senses_->scan, sketch);
  draw_fronts(stepper_.dynamics(), *senses_, 2 * gait_.widest_berth, sketch);
  if (const std::optional<Point> hit = leg_ ? leg_->navigator.hit_point() : std::nullopt) {
    sketch.draw(Figure::Kind::arrow, "M-lines", {*hit, leg_->navigator.target()}, "M-line");
  }
  if (is_held_up_) {
    sketch.waiting_for = in_the_way_.empty() ? "room to move" : "a way past";
    sketch.waiting_on = in_the_way_;
  }
}

}  // namespace fleetpact::cocktail
