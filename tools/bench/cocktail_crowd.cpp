#include <fmt/core.h>

#include <cmath>

#include "protocol/methods/registry.hpp"
#include "runtime/sim/run.hpp"
#include "scenarios/fleets/draw_fleet.hpp"
#include "tools/bench/experiments.hpp"
#include "tools/bench/measure.hpp"

namespace fleetpact::bench {
namespace {

constexpr int kSquareMetresEach = 16;

/// A hall with a pillar every 8 m. Each robot has more goals than it can reach in the time, so that all are
/// on the move for the whole run.
Scenario party(int robots) {
  const int side = static_cast<int>(std::lround(std::sqrt(kSquareMetresEach * robots)));
  std::vector rows(side, std::string(side, '.'));
  for (int y = 4; y < side - 2; y += 8) {
    for (int x = 4; x < side - 2; x += 8) rows[y][x] = '@';
  }
  Scenario scenario;
  scenario.method = "cocktail";
  scenario.max_ticks = Tick{1000};
  scenario.setting.map = with_plane({std::make_shared<const Grid>(Grid::from_rows(rows))});
  scenario.robots = draw_fleet(*scenario.setting.map.grid, robots, scenario.setting.seed);
  constexpr std::uint64_t kMoreGoals = 20;
  for (std::uint64_t seed = 2; seed < 2 + kMoreGoals; ++seed) {
    const std::vector<Mission> more = draw_fleet(*scenario.setting.map.grid, robots, seed);
    for (int robot = 0; robot < robots; ++robot)
      scenario.robots[robot].goals.push_back(more[robot].goals.front());
  }
  return scenario;
}

double seconds_for_a_tick(int robots) {
  const Scenario scenario = party(robots);
  Summary summary;
  const Timing timing = time_of([&] { summary = run(scenario, built_in_methods(), {.threads = 1}); });
  if (summary.status != Status::timeout) throw RunFailure("the party ended early");
  const double tick = timing.cpu_seconds / robot_ticks(summary);
  report(fmt::format("a robot's tick, {} robots", robots), tick * 1e6, "us of processor time");
  return tick;
}

}  // namespace

void cocktail_crowd() {
  const double few = seconds_for_a_tick(100);
  report("1,000 against 100", seconds_for_a_tick(1000) / few, "times");
}

}  // namespace fleetpact::bench
