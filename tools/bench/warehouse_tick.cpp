#include "protocol/methods/registry.hpp"
#include "runtime/sim/run.hpp"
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

}  // namespace fleetpact::bench
