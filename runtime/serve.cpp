#include "runtime/serve.hpp"

#include <fmt/core.h>

#include <numbers>

#include "geometry/plane/floor_plan.hpp"
#include "geometry/plane/lattice.hpp"

namespace fleetpact {
namespace {

void check_place(Point goal, Point from, double radius, const Map& map) {
  if (map.plane) {
    if (map.plane->clearance(goal) >= radius) return;
    throw BadInput(fmt::format("the goal is off the map, or less than {:.3g} m from a wall", radius));
  }
  const Cell cell = cell_at(goal);
  if (centre_of(cell) != goal) throw BadInput("the goal is between cells; on a grid, use whole numbers");
  if (!map.grid->is_free(cell)) throw BadInput("the goal is off the map, or a blocked cell");
  if (!map.grid->connected(cell_at(from), cell)) throw BadInput("walls cut the robot off from the goal");
}

}  // namespace

void check_can_serve(const Scenario& scenario) {
  if (scenario.method == "precedence" || scenario.method == "discof") return;
  throw BadInput(
      fmt::format("{} cannot take goals while it runs; use precedence or discof", scenario.method));
}

void check_goal(const NewGoal& wish, std::span<const RobotStatus> robots, const Scenario& scenario,
                std::span<const double> radii) {
  if (!wish.goal) return;
  const Setting& setting = scenario.setting;
  check_place(*wish.goal, robots[wish.robot].position, radii[wish.robot], setting.map);
  if (!setting.hold_goals) return;
  // Two goals must not share a cell of the lattice.
  const double diagonal = std::numbers::sqrt2 * Lattice::kPitch * std::ranges::max(radii);
  for (Seat other = 0; other < robots.size(); ++other) {
    if (other == wish.robot || !robots[other].goal) continue;
    const double in_the_plane = scenario.method == "discof" ? diagonal : radii[wish.robot] + radii[other];
    if (distance(*wish.goal, *robots[other].goal) >= (setting.map.plane ? in_the_plane : 1)) continue;
    throw BadInput(fmt::format("robot '{}' holds a goal there; cancel that, or run with hold_goals: false",
                               scenario.robots[other].name));
  }
}

void redirect(const NewGoal& change, Scenario& scenario, Stage& stage) {
  Mission& mission = scenario.robots[change.robot];
  BodyState& body = stage.bodies[change.robot];
  mission.start = body.pose;
  mission.depart = stage.tick;
  mission.route.reset();
  mission.goals.clear();
  if (change.goal) mission.goals.push_back(*change.goal);
  body.goals_reached = 0;
}

RobotStatus ServedFleet::status_of(Seat robot) const {
  const std::vector<Point>& goals = stage_.scenario.robots[robot].goals;
  const BodyState& body = stage_.bodies[robot];
  RobotStatus status{body.pose.position};
  if (!goals.empty()) status.goal = goals.back();
  status.has_arrived = !goals.empty() && body.goals_reached == goals.size();
  if (const Absence* absent = absence(robot)) {
    status.obstacle = absent->reason;
  } else {
    status.obstacle = stage_.faults.crashed(robot) ? "it has crashed" : outlooks_[robot];
  }
  return status;
}

void ServedFleet::think(Decisions& decisions) {
  std::vector<RobotStatus> robots;
  robots.reserve(outlooks_.size());
  for (Seat robot = 0; robot < outlooks_.size(); ++robot) robots.push_back(status_of(robot));
  for (const NewGoal& change : desk_.attend(robots)) redirect_(change);
  fleet_.think(decisions);
  for (const auto& [robot, outlook] : decisions.outlooks)
    outlooks_[index_of(robot)] = outlook.kind == Outlook::Kind::hopeful ? "" : outlook.reason;
}

}  // namespace fleetpact
