#include "runtime/sim/world/plane_world.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "geometry/graph/lane_planner.hpp"
#include "protocol/motion/legs.hpp"
#include "runtime/sim/world/range_sensor.hpp"

namespace fleetpact {
namespace {

std::string in_words(const Step& step, double moment) {
  const Point at = between(step.from.position, step.to.position, moment);
  return fmt::format("({:.2f}, {:.2f})", at.x, at.y);
}

/// From rest until it is near enough to count as there.
double seconds_to_drive(const Body& body, double length) {
  if (length <= kGoalTolerance) return 0;
  if (!body.accel) return (length - kGoalTolerance) / body.speed;
  const double top_speed = std::min(body.speed, std::sqrt(length * *body.accel));
  const double last_stretch =
      std::max(kGoalTolerance / body.speed, std::sqrt(2 * kGoalTolerance / *body.accel));
  return std::max(0.0, (length / top_speed) + (top_speed / *body.accel) - last_stretch);
}

/// `way` is the quickest for a body that changes its speed at once, and no other body is quicker on any.
double seconds_on_lanes(const Body& body, const Path& way, const LaneMap& lanes) {
  const double length = std::max(0.0, way.length() - kGoalTolerance);
  double delay = 0;
  for (const SpeedLimit& limit : lanes.speed_limits(way.slice(0, length)))
    delay += (limit.to - limit.from) * std::max(0.0, (1 / limit.speed) - (1 / body.speed));
  return delay > 0 ? (length / body.speed) + delay : seconds_to_drive(body, way.length());
}

}  // namespace

PlaneWorld::PlaneWorld(const Scenario& scenario)
    : floor_(*scenario.setting.map.plane),
      missions_(scenario.robots),
      setting_(scenario.setting),
      braking_(missions_.size()) {
  if (!setting_.planner) setting_.planner = planner_for(setting_.map);
  for (const Mission& mission : missions_) {
    const Dynamics& dynamics = dynamics_.emplace_back(mission.body, setting_.tick_seconds);
    longest_move_ = std::max(longest_move_, dynamics.longest_move());
  }
}

void PlaneWorld::move(RobotId robot, const Command* command, BodyState& body) {
  has_stepped_ = true;
  const Dynamics& dynamics = dynamics_[index_of(robot)];
  std::vector<Pose>& braking = braking_[index_of(robot)];
  if (command != nullptr) {
    const std::size_t kept = std::min(command->braking.size(), dynamics.most_braking_moves());
    braking.assign(command->braking.rend() - static_cast<std::ptrdiff_t>(kept), command->braking.rend());
    braking.push_back(command->to);
  }
  Pose to = body.pose;
  if (!braking.empty()) {
    if (std::isfinite(norm(braking.back().position) + braking.back().heading)) to = braking.back();
    braking.pop_back();
  }
  const Point wish = to.position - body.pose.position;
  const Point move = dynamics.limited(wish, dynamics.move_at(body.velocity));
  constexpr double kRounding = 1e-8;
  if (distance(move, wish) > kRounding) {
    to.position = body.pose.position + move;
    braking.clear();
  }
  body.velocity = (to.position - body.pose.position) / setting_.tick_seconds;
  body.pose = to;
}

void PlaneWorld::place(std::span<const BodyState> bodies) {
  bodies_ = bodies;
  std::vector<Box> boxes;
  boxes.reserve(bodies.size());
  for (std::size_t at = 0; at < bodies.size(); ++at) {
    boxes.push_back(Box::around(bodies[at].pose.position, dynamics_[at].shape().reach()));
  }
  tree_ = BoxTree(boxes);
}

void PlaneWorld::in_range(RobotId robot, std::vector<RobotId>& found) const {
  const Point here = bodies_[index_of(robot)].pose.position;
  for (const std::uint32_t other : tree_.meeting(Box::around(here, setting_.range))) {
    if (RobotId{other} != robot && distance(here, bodies_[other].pose.position) <= setting_.range) {
      found.push_back(RobotId{other});
    }
  }
}

void PlaneWorld::scan(RobotId robot, std::vector<Echo>& found) const {
  const auto silhouette = [this](std::uint32_t at) {
    return Silhouette{RobotId{at}, dynamics_[at].shape(), bodies_[at].pose, bodies_[at].velocity};
  };
  const Silhouette own = silhouette(index_of(robot));
  const double range = missions_[index_of(robot)].body.sight();
  std::vector<std::uint32_t> near = tree_.meeting(Box::around(own.pose.position, own.shape.reach() + range));
  std::ranges::sort(near);
  std::vector<Silhouette> others;
  for (const std::uint32_t other : near) {
    if (RobotId{other} != robot) others.push_back(silhouette(other));
  }
  scan_surroundings(own, range, floor_, others, found);
}

std::vector<std::string> PlaneWorld::collisions(std::span<const BodyState> before) const {
  const auto step_of = [&](std::size_t at) {
    return Step{dynamics_[at].shape(), before[at].pose, bodies_[at].pose};
  };
  const auto needs_a_look = [&](std::size_t at) {
    return !has_stepped_ || before[at].pose != bodies_[at].pose;
  };
  std::vector<std::string> found;
  for (std::size_t at = 0; at < bodies_.size(); ++at) {
    if (!needs_a_look(at)) continue;
    const Step step = step_of(at);
    const std::string& name = missions_[at].name;
    if (const auto moment = floor_.collision(step)) {
      found.push_back(fmt::format("{} hits a wall at {}", name, in_words(step, *moment)));
    }
    std::vector<std::uint32_t> near = tree_.meeting(step.bounds().grown(longest_move_));
    std::ranges::sort(near);
    for (const std::uint32_t other : near) {
      if (other <= at && needs_a_look(other)) continue;
      if (const auto moment = collision(step, step_of(other))) {
        found.push_back(
            fmt::format("{} hits {} at {}", name, missions_[other].name, in_words(step, *moment)));
      }
    }
  }
  return found;
}

double PlaneWorld::leg_seconds(const Mission& mission, std::size_t leg) {
  const Point from = leg == 0 ? mission.start.position : mission.goals[leg - 1];
  const Point to = mission.goals[leg];
  const Plan plan = mission.route ? plan_leg(setting_, mission, 0, mission.start)
                                  : plan_leg(setting_, mission, leg, {from, heading_of(to - from)});
  if (!plan.found()) return seconds_to_drive(mission.body, distance(from, to));
  // As for a disc, since a polygon need not face along its way under every method.
  const Path way(plan.path.poses(), 0);
  if (!setting_.map.lanes) return seconds_to_drive(mission.body, way.length());
  return seconds_on_lanes(mission.body, way, *setting_.map.lanes);
}

std::int64_t PlaneWorld::cost_alone(RobotId robot) {
  const Mission& mission = missions_[index_of(robot)];
  if (mission.goals.empty()) return 0;
  std::map<std::array<double, 4>, double> legs;  // A shuttle drives the same two legs again and again.
  double seconds = 0;
  Point from = mission.start.position;
  for (std::size_t leg = 0; leg < mission.goals.size(); ++leg) {
    const Point to = mission.goals[leg];
    const auto [known, is_new] = legs.try_emplace({from.x, from.y, to.x, to.y});
    if (is_new) known->second = leg_seconds(mission, leg);
    seconds += known->second;
    from = to;
  }
  return mission.depart.value + static_cast<std::int64_t>(seconds / setting_.tick_seconds);
}

}  // namespace fleetpact
