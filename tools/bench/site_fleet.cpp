#include <numeric>

#include "protocol/methods/registry.hpp"
#include "runtime/sim/run.hpp"
#include "scenarios/maps/draw_site.hpp"
#include "tools/bench/experiments.hpp"
#include "tools/bench/measure.hpp"

namespace fleetpact::bench {
namespace {

/// Each robot has more goals than it can reach in the time.
Scenario busy_site() {
  constexpr std::size_t kRobots = 500;
  constexpr std::size_t kGoals = 16;
  Dice dice(1);
  const auto lanes = std::make_shared<const LaneMap>(draw_site({.nodes = 5000}, dice));
  Scenario scenario;
  scenario.setting.map = on_lanes(lanes);
  scenario.setting.hold_goals = false;
  scenario.duration = scenario.max_ticks = Tick{3000};
  std::vector<LaneMap::Node> nodes = lanes->nodes();
  dice.shuffle(nodes);
  for (const LaneMap::Node& node : nodes) {
    const auto is_near = [&](const Mission& other) { return distance(other.start.position, node.at) < 3; };
    if (scenario.robots.size() == kRobots || std::ranges::any_of(scenario.robots, is_near)) continue;
    Mission& robot = scenario.robots.emplace_back();
    robot.name = std::to_string(scenario.robots.size());
    robot.start.position = node.at;
    while (robot.goals.size() < kGoals) robot.goals.push_back(nodes[dice.below(nodes.size())].at);
  }
  return scenario;
}

}  // namespace

void site_fleet() {
  Scenario scenario = busy_site();
  report("nodes", static_cast<double>(scenario.setting.map.lanes->nodes().size()), "");
  report("robots", static_cast<double>(scenario.robots.size()), "");
  for (const auto& [arbiter, name] :
       {std::pair{ArbiterKind::local, "local"}, {ArbiterKind::central, "central"}}) {
    scenario.setting.arbiter = arbiter;
    Summary summary;
    const Timing timing = time_of([&] { summary = run(scenario, built_in_methods(), {.threads = 1}); });
    if (summary.status != Status::done) require_arrival(summary);
    const double seconds = static_cast<double>(summary.ticks) * scenario.setting.tick_seconds;
    report(std::string(name) + " arbiter, 300 s on one thread", seconds / timing.cpu_seconds,
           "times real time");
    report("a robot's tick", timing.cpu_seconds / robot_ticks(summary) * 1e6, "us of processor time");
    report("goals reached", static_cast<double>(summary.goals_reached), "");
  }
  report("peak memory", peak_megabytes(), "MB");
}

}  // namespace fleetpact::bench
