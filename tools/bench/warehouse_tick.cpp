#include <fmt/core.h>

#include "geometry/hash.hpp"
#include "protocol/methods/registry.hpp"
#include "runtime/sim/run.hpp"
#include "scenarios/maps/warehouse.hpp"
#include "tools/bench/experiments.hpp"
#include "tools/bench/measure.hpp"

namespace fleetpact::bench {

void warehouse_tick() {
  const double round_trip = round_trip_seconds();
  report("bare CAF round trip", round_trip * 1e6, "us of processor time");

  const Scenario scenario = warehouse_fleet(1000);
  Summary summary;
  const Timing timing = time_of([&] { summary = run(scenario, built_in_methods(), {.threads = 1}); });
  require_arrival(summary);
  const double tick = timing.cpu_seconds / robot_ticks(summary);
  report("a robot's tick, 1,000 robots on one thread", tick * 1e6, "us of processor time");
  report("the same", tick / round_trip, "round trips");
  report("transmissions in a robot's tick", static_cast<double>(summary.messages.sent) / robot_ticks(summary),
         "");
  report("the whole run", timing.wall_seconds, "s");
  report("peak memory", peak_megabytes(), "MB");
}

void crowded_tick() {
  const Grid floor =
      warehouse({.racks_across = 11, .racks_down = 8, .rack_length = 3, .aisle = 1, .dock = 6, .margin = 4});
  Scenario scenario;
  scenario.setting.map.grid = std::make_shared<const Grid>(floor);
  scenario.duration = Tick{300};
  std::vector<Cell> cells = floor.free_cells();
  Random(scenario.setting.seed).shuffle(cells);
  for (std::size_t robot = 0; robot < cells.size() / 2; ++robot) {
    Mission& mission = scenario.robots.emplace_back();
    mission.name = std::to_string(robot);
    mission.start.position = centre_of(cells[robot]);
    mission.endless = true;
  }

  const double round_trip = round_trip_seconds();
  report("bare CAF round trip", round_trip * 1e6, "us of processor time");
  Summary summary;
  const Timing timing = time_of([&] { summary = run(scenario, built_in_methods(), {.threads = 1}); });
  const double tick = timing.cpu_seconds / robot_ticks(summary);
  report(fmt::format("a robot's tick, {} robots on one thread", summary.robots), tick * 1e6,
         "us of processor time");
  report("the same", tick / round_trip, "round trips");
  report("goals in a tick", summary.throughput(), "");
}

}  // namespace fleetpact::bench
