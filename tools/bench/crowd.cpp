#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <unordered_set>

#include "geometry/hash.hpp"
#include "protocol/methods/registry.hpp"
#include "runtime/cluster/transport.hpp"
#include "runtime/record/codecs.hpp"
#include "runtime/sim/run.hpp"
#include "runtime/sim/world/world.hpp"
#include "scenarios/maps/warehouse.hpp"
#include "tools/bench/experiments.hpp"
#include "tools/bench/measure.hpp"

namespace fleetpact::bench {
namespace {

constexpr std::size_t kRobots = 100'000;
constexpr double kMillion = 1e6;
/// 1,610 cells square, of which two million are free.
constexpr WarehouseLayout kFloor{
    .racks_across = 230, .racks_down = 322, .rack_length = 4, .aisle = 3, .dock = 2, .margin = 2};
/// How far a goal may be from its start, along each axis.
constexpr int kReach = 20;

Scenario crowd_on(const std::shared_ptr<const Grid>& grid) {
  Scenario scenario;
  scenario.setting.map.grid = grid;
  Random random(scenario.setting.seed);
  std::vector<Cell> starts = grid->free_cells();
  random.shuffle(starts);
  const auto offset = [&random] { return random.below((2 * kReach) + 1) - kReach; };
  std::unordered_set<Cell> goals;
  scenario.robots.resize(kRobots);
  for (std::size_t robot = 0; robot < kRobots; ++robot) {
    Cell goal;
    do {
      goal = starts[robot] + Cell{offset(), offset()};
    } while (!grid->is_free(goal) || !goals.insert(goal).second);
    Mission& mission = scenario.robots[robot];
    mission.name = std::to_string(robot);
    mission.start.position = centre_of(starts[robot]);
    mission.goals = {centre_of(goal)};
  }
  return scenario;
}

double mean_in_range(const Scenario& scenario) {
  std::vector<BodyState> bodies;
  bodies.reserve(kRobots);
  for (const Mission& mission : scenario.robots) bodies.push_back({mission.start, {}, 0});
  const std::unique_ptr<World> world = make_world(scenario);
  world->place(bodies);
  std::size_t others = 0;
  for (std::uint32_t robot = 0; robot < kRobots; ++robot) {
    std::vector<RobotId> found;
    world->in_range(RobotId{robot}, found);
    others += found.size();
  }
  return static_cast<double>(others) / kRobots;
}

/// What a run cost, over some number of robots' ticks.
struct Load {
  Load(const Summary& summary, const Timing& timing, double robot_ticks)
      : seconds(timing.cpu_seconds / robot_ticks),
        transmissions(static_cast<double>(summary.messages.sent) / robot_ticks),
        deliveries(static_cast<double>(summary.messages.delivered) / robot_ticks),
        bytes(static_cast<double>(summary.messages.bytes) / robot_ticks) {}

  void print(std::string_view heading) const {
    fmt::print("  {}:\n", heading);
    report("  processor time", seconds * 1e6, "us");
    report("  transmissions", transmissions, "");
    report("  deliveries", deliveries, "");
    report("  bytes sent", bytes, "");
  }

  double seconds;
  double transmissions;
  double deliveries;
  double bytes;
};

void extrapolate(const Scenario& scenario, const Load& busy, double in_range) {
  const double rate = 1 / scenario.setting.tick_seconds;
  fmt::print("  Derived for a million robots, all under way, at {:g} ticks a second:\n", rate);
  report("  one radio sends", busy.transmissions * rate, "frames/s");
  report("  it and those in its range send", (1 + in_range) * busy.transmissions * rate, "frames/s");
  report("  the same, without headers", (1 + in_range) * busy.bytes * rate * 8 / 1e3, "kbit/s");
  report("  a radio round lasts", 1e3 / rate / scenario.setting.rounds, "ms");
  report("  the hosts need", kMillion * busy.seconds * rate, "cores");
  report("  and", peak_megabytes() / kRobots * kMillion / 1024, "GB of memory");
  report("  their robots send", busy.transmissions * rate, "million messages/s");
  report("  the same", busy.bytes * rate, "MB/s");

  const BodyState moving{.pose = scenario.robots.back().start, .velocity = {1, 0}};
  const auto pose_bytes = static_cast<double>(wire::encode(moving).size());
  report("  the conductor sends each host", pose_bytes * rate, "MB/s of poses");
  const auto scenario_bytes = static_cast<double>(wire::encode(scenario).size());
  report("  one message to a host holds the scenario of",
         static_cast<double>(kMaxMessageBytes) / scenario_bytes * kRobots / kMillion, "million robots");
}

}  // namespace

void crowd() {
  const Scenario scenario = crowd_on(std::make_shared<const Grid>(warehouse(kFloor)));
  const double in_range = mean_in_range(scenario);
  Summary summary;
  const Timing timing = time_of([&] { summary = run(scenario, built_in_methods(), {}); });
  require_arrival(summary);
  report("the whole run, on every core", timing.wall_seconds, "s");
  report("its length", static_cast<double>(summary.ticks), "ticks");
  report("its cost, over that of each robot alone",
         static_cast<double>(summary.sum_of_costs) / static_cast<double>(summary.lower_bound), "");
  report("peak memory", peak_megabytes(), "MB");
  report("other robots in a robot's range, at the start", in_range, "");
  Load(summary, timing, robot_ticks(summary)).print("For each robot and tick");
  const Load busy(summary, timing, static_cast<double>(summary.sum_of_costs));
  busy.print("The same, with all of it charged to the robots under way");
  extrapolate(scenario, busy, in_range);
}

}  // namespace fleetpact::bench
