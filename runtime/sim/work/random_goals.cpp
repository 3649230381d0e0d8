#include "runtime/sim/work/random_goals.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "geometry/graph/lane_reach.hpp"
#include "geometry/hash.hpp"
#include "protocol/jobs/floor_grid.hpp"

namespace fleetpact {
namespace {

/// Draws places that a robot can drive to from its start.
class GoalDraw {
 public:
  explicit GoalDraw(const Scenario& scenario) {
    double reach = 0;
    for (const Mission& robot : scenario.robots) reach = std::max(reach, robot.body.reach());
    for (const Mission& robot : scenario.robots) {
      robots_.push_back({Random(hash_of(scenario.setting.seed, hash_bytes("goals"), hash_bytes(robot.name))),
                         -1, robot.start.position});
    }
    const Map& map = scenario.setting.map;
    map.lanes ? gather_nodes(map, reach) : gather_cells(map, reach);
  }

  /// Never the last one again. Empty if the robot has nowhere else to go.
  std::optional<Point> next(Slot slot) {
    Robot& robot = robots_[slot];
    const std::vector<Point>& places = places_[robot.component];
    if (places.size() < 2) return std::nullopt;
    Point place = robot.last;
    while (place == robot.last) place = places[robot.random.below(places.size())];
    return robot.last = place;
  }

 private:
  struct Robot {
    Random random;
    int component = 0;
    Point last;
  };

  void gather_cells(const Map& map, double reach) {
    const std::optional<jobs::FloorGrid> floor = jobs::FloorGrid::of(map, reach);
    if (!floor)
      throw BadInput("the map is too large to draw goals on for such small robots; list their goals");
    constexpr double kRoomInReaches = 1.25;  // Every method needs a little more than the body does.
    for (const Cell cell : floor->grid().free_cells()) {
      const Point place = floor->centre(cell);
      if (!map.plane || map.plane->clearance(place) >= std::min(kRoomInReaches * reach, reach + 0.05))
        places_[floor->grid().component(cell)].push_back(place);
    }
    for (Robot& robot : robots_) {
      if (const auto start = floor->cell_near(robot.last)) robot.component = floor->grid().component(*start);
    }
  }

  /// Only nodes that can all reach each other, so that no goal strands a robot.
  void gather_nodes(const Map& map, double reach) {
    const std::vector<bool> open = lanes_wide_enough(map, reach);
    for (const std::vector<LaneMap::Index>& part : main_parts(*map.lanes, open)) {
      if (part.size() < 2) break;
      const int component = static_cast<int>(places_.size());
      std::vector<Point>& places = places_[component];
      for (const LaneMap::Index node : part) places.push_back(map.lanes->nodes()[node].at);
      // Nodes may lie on each other.
      std::ranges::sort(places, {}, [](Point place) { return std::pair(place.x, place.y); });
      places.erase(std::ranges::unique(places).begin(), places.end());
      const LaneField field(*map.lanes, places.front(), 1, open);
      for (Robot& robot : robots_) {
        if (robot.component < 0 && field.seconds_from(robot.last) < kInfinity) robot.component = component;
      }
    }
  }

  std::map<int, std::vector<Point>> places_;  ///< By component.
  std::vector<Robot> robots_;
};

class FleetWithRandomGoals final : public Fleet {
 public:
  FleetWithRandomGoals(Scenario& scenario, RunState& state, Fleet& fleet, GoalDraw& draw)
      : scenario_(scenario), state_(state), fleet_(fleet), draw_(draw) {}

  void think(Decisions& decisions) override {
    std::vector<OutlookChange> void_outlooks;
    for (Slot robot = 0; robot < scenario_.robots.size(); ++robot) {
      if (!scenario_.robots[robot].endless || state_.bodies[robot].goals_reached == 0) continue;
      redirect({robot, draw_.next(robot)});
      void_outlooks.push_back({RobotId{robot}, {}});
    }
    fleet_.think(decisions);
    // A robot's own word on its new goal comes later in the list.
    decisions.outlooks.insert(decisions.outlooks.begin(), void_outlooks.begin(), void_outlooks.end());
  }

  void redirect(const NewGoal& change) override {
    change.begin_in(scenario_, state_);
    fleet_.redirect(change);
  }

  const Absence* absence(Slot slot) const override { return fleet_.absence(slot); }
  std::optional<Tick> last_missed() const override { return fleet_.last_missed(); }
  std::vector<std::string> lost_hosts() const override { return fleet_.lost_hosts(); }

 private:
  Scenario& scenario_;
  RunState& state_;
  Fleet& fleet_;
  GoalDraw& draw_;
};

}  // namespace

bool has_random_goals(const Scenario& scenario) {
  return std::ranges::any_of(scenario.robots, &Mission::endless);
}

Summary run_with_random_goals(const FleetFactory& make_fleet, Scenario scenario, const Registry& registry,
                              const RunOptions& options) {
  require_ability(registry, scenario.method, &Abilities::live_goals);
  GoalDraw draw(scenario);
  for (Slot slot = 0; slot < scenario.robots.size(); ++slot) {
    Mission& robot = scenario.robots[slot];
    if (!robot.endless) continue;
    robot.goals.clear();
    if (const std::optional<Point> goal = draw.next(slot)) robot.goals.push_back(*goal);
  }
  RunState state(scenario, registry);
  const std::unique_ptr<Fleet> minds = make_fleet(state, options);
  FleetWithRandomGoals fleet(scenario, state, *minds, draw);
  return conduct(state, fleet, options);
}

}  // namespace fleetpact
