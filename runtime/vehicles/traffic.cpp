#include "runtime/vehicles/traffic.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace fleetpact::vehicles {
namespace {

/// How far an edge may be from the steps that it stands for, in metres.
constexpr double kShortCut = 0.02;
constexpr double kSpare = 0.005;
/// Seconds of a lead's way. It may be ahead by the leash and the time that its vehicle takes to brake.
constexpr double kStride = 0.5;
constexpr double kLeash = 2;

std::size_t in_ticks(double seconds, const Setting& setting) {
  return static_cast<std::size_t>(std::ceil(seconds / setting.tick_seconds));
}

bool are_within(double apart, const Segment& a, const Segment& b) {
  return gap(Convex(a), Convex(b)) < apart;
}

Box box_of(const Segment& line, double width) {
  Box box = Box::around(line.from, width);
  box.add(Box::around(line.to, width));
  return box;
}

}  // namespace

double lead_radius(const Body& body, double position_error, double tick_seconds) {
  // Two steps of one tick can be nearer than the leads ever were, by up to the shorter of them.
  return body.reach() + position_error + kShortCut + (body.speed * tick_seconds / 2) + kSpare;
}

Traffic::Traffic(const Scenario& scenario, double position_error, const std::string& prefix)
    : floor_(*scenario.setting.map.plane),
      range_(scenario.setting.range),
      stride_(in_ticks(kStride, scenario.setting)) {
  for (const Mission& robot : scenario.robots) {
    const double braking = robot.body.speed / robot.body.accel.value_or(kInfinity);
    vehicles_.push_back({Dispatcher(prefix, position_error), robot.name, robot.body.reach() + position_error,
                         in_ticks(kLeash + braking, scenario.setting)});
  }
}

void Traffic::start() {
  for (Vehicle& own : vehicles_) {
    own.dispatcher.start_here();
    own.trail = {{own.dispatcher.pose().position}};
  }
  is_running_ = true;
}

void Traffic::record(std::size_t robot, const Footstep& step) {
  std::deque<Footstep>& trail = vehicles_[robot].trail;
  if (step.at != trail.back().at) trail.push_back(step);
}

void Traffic::forget_goals(std::size_t robot) {
  vehicles_[robot].last_goal = {};
  for (Footstep& step : vehicles_[robot].trail) step.goals_reached = 0;
}

void Traffic::Vehicle::take_stock() {
  for (; passed < dispatcher.base().front().mark; ++passed) {
    trail.pop_front();
    if (trail.front().goals_reached > last_goal.goals_reached) last_goal = trail.front();
  }
  held = dispatcher.held();
  bounds = {};
  for (const Segment& line : held) bounds.add(box_of(line, width));
  for (const Footstep& footstep : trail) bounds.add(Box::around(footstep.at, width + kShortCut));
}

std::vector<Outgoing> Traffic::direct(Tick tick, double now) {
  if (is_running_) {
    for (Vehicle& own : vehicles_) own.take_stock();
    for (Vehicle& own : vehicles_) lead_back(own, now);
    for (Vehicle& own : vehicles_) {
      own.stopped_by = stray_near(own);
      if (own.stopped_by == nullptr && own.dispatcher.can_extend()) release(own, tick);
    }
  }
  std::vector<Outgoing> mail;
  mail.reserve(vehicles_.size());
  for (Vehicle& own : vehicles_)
    mail.push_back(own.dispatcher.speak(now, !is_running_ || own.stopped_by != nullptr));
  return mail;
}

bool Traffic::is_free(const Vehicle& own, const Segment& line) const {
  const Box box = box_of(line, own.width);
  return std::ranges::none_of(vehicles_, [&](const Vehicle& other) {
    const auto is_touched = [&](const Segment& held) {
      return are_within(own.width + other.width, line, held);
    };
    return &other != &own && other.bounds.meets(box) && std::ranges::any_of(other.held, is_touched);
  });
}

bool Traffic::is_its_turn(const Vehicle& own, std::size_t mark) const {
  const Segment step{own.step(mark - 1).at, own.step(mark).at};
  const Box box = box_of(step, own.width + kShortCut);
  for (const Vehicle& other : vehicles_) {
    if (&other == &own || !other.bounds.meets(box)) continue;
    const double apart = own.width + other.width + (2 * kShortCut);
    for (std::size_t at = 1; at < other.trail.size() && other.trail[at].tick < own.step(mark).tick; ++at) {
      if (are_within(apart, step, {other.trail[at - 1].at, other.trail[at].at})) return false;
    }
  }
  return true;
}

const Traffic::Vehicle* Traffic::stray_near(const Vehicle& own) const {
  for (const Vehicle& other : vehicles_) {
    const Point place = other.dispatcher.pose().position;
    const auto is_near = [&](const Segment& held) { return distance(place, held) <= range_; };
    if (&other != &own && own.bounds.grown(range_).contains(place) && other.dispatcher.is_astray() &&
        std::ranges::any_of(own.held, is_near)) {
      return &other;
    }
  }
  return nullptr;
}

/// A stray that has come to rest drives straight back to its base, if nothing is in the way.
void Traffic::lead_back(Vehicle& own, double now) {
  if (!own.dispatcher.is_astray() || !own.dispatcher.can_start_here(now)) return;
  const Segment way{own.dispatcher.pose().position, own.dispatcher.base().front().at};
  const Shape shape = Shape::disc(own.width);
  if (!is_free(own, way) || !floor_.fits({shape, {way.from}, {way.to}}, 0)) return;
  own.dispatcher.start_here();
  own.take_stock();
}

/// Few nodes for the steps after `from`, with one at every goal.
std::vector<Waypoint> Traffic::straightened(const Vehicle& own, std::size_t from, std::size_t to) const {
  const auto can_join = [&](std::size_t first, std::size_t last) {
    const Segment edge{own.step(first).at, own.step(last).at};
    for (std::size_t mark = first + 1; mark < last; ++mark) {
      const Footstep& step = own.step(mark);
      if (distance(step.at, edge) > kShortCut || step.goals_reached != own.step(first).goals_reached)
        return false;
    }
    return last - first <= stride_;
  };
  std::vector<Waypoint> nodes;
  while (from < to) {
    std::size_t last = from + 1;
    while (last < to && can_join(from, last + 1)) ++last;
    nodes.push_back({own.step(last).at, last});
    from = last;
  }
  return nodes;
}

void Traffic::release(Vehicle& own, Tick tick) {
  while (own.cleared < own.last_mark() && is_its_turn(own, own.cleared + 1)) ++own.cleared;
  Waypoint end = own.dispatcher.base().back();
  // Steps are gathered for a stride, or every tick would make an update and a node.
  if (own.cleared == end.mark || tick - own.step(end.mark + 1).tick + 1 < static_cast<std::int64_t>(stride_))
    return;
  std::vector<Waypoint> more;
  for (const Waypoint& node : straightened(own, end.mark, own.cleared)) {
    if (!is_free(own, {end.at, node.at})) break;
    end = more.emplace_back(node);
  }
  if (more.empty()) return;
  std::vector<Point> horizon;
  for (const Waypoint& node : straightened(own, end.mark, own.last_mark())) horizon.push_back(node.at);
  own.dispatcher.extend(more, std::move(horizon));
  own.take_stock();
}

bool Traffic::holds_back(std::size_t robot) const {
  return vehicles_[robot].trail.size() > vehicles_[robot].leash || !trouble(robot).empty();
}

std::string Traffic::trouble(std::size_t robot) const {
  const Vehicle& own = vehicles_[robot];
  std::string words = own.dispatcher.trouble();
  if (!words.empty() || own.stopped_by == nullptr) return words;
  return fmt::format("its vehicle is stopped, since that of robot {} is astray nearby", own.stopped_by->name);
}

}  // namespace fleetpact::vehicles
