#include "runtime/live/serve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "geometry/graph/lane_reach.hpp"
#include "geometry/plane/floor_plan.hpp"
#include "geometry/plane/lattice.hpp"

namespace fleetpact {
namespace {

void check_place(Point goal, Point from, double radius, const Map& map) {
  if (map.lanes && LaneField(*map.lanes, goal, 1).seconds_from(from) == kInfinity)
    throw BadInput("no lanes lead from the robot to the goal");
  if (map.plane) {
    if (map.plane->clearance(goal) >= radius) return;
    throw BadInput(fmt::format("the goal is off the map, or less than {:.3g} m from a wall", radius));
  }
  const Cell cell = cell_at(goal);
  if (centre_of(cell) != goal) throw BadInput("the goal is between cells; on a grid, use whole numbers");
  if (!map.grid->is_free(cell)) throw BadInput("the goal is off the map, or a blocked cell");
  if (!map.grid->connected(cell_at(from), cell)) throw BadInput("walls cut the robot off from the goal");
}

bool are_in_one_zone(Point a, Point b, const Map& map) {
  return map.lanes && std::ranges::any_of(map.lanes->zones_near(a), [&](LaneMap::Index zone) {
           return map.lanes->distance_to_zone(zone, b) <= kLaneTolerance;
         });
}

class ServedFleet final : public Fleet {
 public:
  ServedFleet(Scenario& scenario, RunState& state, Fleet& fleet, GoalSource& source)
      : scenario_(scenario), state_(state), fleet_(fleet), source_(source), outlooks_(state.bodies.size()) {}

  void think(Decisions& decisions) override {
    std::vector<RobotStatus> robots;
    robots.reserve(outlooks_.size());
    for (Slot robot = 0; robot < outlooks_.size(); ++robot) robots.push_back(status_of(robot));
    const std::vector<NewGoal> changes = source_.attend(robots);
    for (const NewGoal& change : changes) redirect(change);
    fleet_.think(decisions);
    // What a robot thought of its old goal is void. Its own word on the new one comes later in the list.
    for (const NewGoal& change : changes)
      decisions.outlooks.insert(decisions.outlooks.begin(), {RobotId{change.robot}, {}});
    for (const auto& [robot, outlook] : decisions.outlooks)
      outlooks_[index_of(robot)] = outlook.kind == Outlook::Kind::hopeful ? "" : outlook.reason;
  }

  void redirect(const NewGoal& change) override {
    change.begin_in(scenario_, state_);
    fleet_.redirect(change);
  }

  const Absence* absence(Slot slot) const override { return fleet_.absence(slot); }
  std::optional<Tick> last_missed() const override { return fleet_.last_missed(); }
  std::vector<std::string> lost_hosts() const override { return fleet_.lost_hosts(); }
  bool stays_up() const override { return true; }

 private:
  RobotStatus status_of(Slot robot) const {
    const std::vector<Point>& goals = scenario_.robots[robot].goals;
    const BodyState& body = state_.bodies[robot];
    RobotStatus status{body.pose.position};
    if (!goals.empty()) status.goal = goals.back();
    status.has_arrived = !goals.empty() && body.goals_reached == goals.size();
    if (const Absence* absent = absence(robot)) {
      status.obstacle = absent->reason;
    } else {
      status.obstacle = state_.faults.crashed(robot) ? "it has crashed" : outlooks_[robot];
    }
    return status;
  }

  Scenario& scenario_;
  RunState& state_;
  Fleet& fleet_;
  GoalSource& source_;
  std::vector<std::string> outlooks_;  ///< By robot: why its mind has given up, if it has.
};

}  // namespace

void check_goal(const NewGoal& wish, std::span<const RobotStatus> robots, const Scenario& scenario,
                const GoalRoom& room) {
  const std::vector<double>& radii = room.radii;
  if (!wish.goal) return;
  const Setting& setting = scenario.setting;
  check_place(*wish.goal, robots[wish.robot].position, radii[wish.robot], setting.map);
  if (!setting.hold_goals) return;
  // Two goals must not share a cell of the lattice.
  const double diagonal = std::numbers::sqrt2 * Lattice::kPitch * std::ranges::max(radii);
  for (Slot other = 0; other < robots.size(); ++other) {
    if (other == wish.robot || !robots[other].goal) continue;
    const double in_the_plane = room.on_a_lattice ? diagonal : radii[wish.robot] + radii[other];
    if (distance(*wish.goal, *robots[other].goal) >= (setting.map.plane ? in_the_plane : 1) &&
        !are_in_one_zone(*wish.goal, *robots[other].goal, setting.map))
      continue;
    throw BadInput(fmt::format("robot '{}' holds a goal there; cancel that, or run with hold_goals: false",
                               scenario.robots[other].name));
  }
}

Summary serve(const FleetFactory& make_fleet, Scenario scenario, const Registry& registry, GoalSource& source,
              const RunOptions& options) {
  require_ability(registry, scenario.method, &Abilities::live_goals);
  RunState state(scenario, registry);
  return keep_up(scenario, state, *make_fleet(state, options), source, options);
}

Summary keep_up(Scenario& scenario, RunState& state, Fleet& fleet, GoalSource& source,
                const RunOptions& options) {
  ServedFleet served(scenario, state, fleet, source);
  return conduct(state, served, options);
}

}  // namespace fleetpact
