#include <fmt/core.h>

#include "geometry/hash.hpp"
#include "geometry/partition/ground.hpp"
#include "geometry/plane/rectangle.hpp"
#include "protocol/methods/registry.hpp"
#include "runtime/sim/run.hpp"
#include "scenarios/read_scenario.hpp"
#include "tools/bench/experiments.hpp"
#include "tools/bench/measure.hpp"
#include "tools/experiments/parallel.hpp"

namespace fleetpact::bench {
namespace {

constexpr double kRadius = Body{}.radius;
constexpr std::array kArbiters{ArbiterKind::local, ArbiterKind::central};

/// Robots of the default body, which start on a fine lattice and always have another goal anywhere on it.
Scenario crowd(const std::shared_ptr<const FloorPlan>& floor, std::size_t robots, ArbiterKind arbiter,
               Tick ticks) {
  constexpr double kPitch = 2.2 * kRadius;
  constexpr int kGoals = 100;
  std::vector<Point> spots;
  const Point size = floor->bounds().size() / kPitch;
  for (Cell cell; cell.y < size.y; ++cell.y) {
    for (cell.x = 0; cell.x < size.x; ++cell.x) {
      const Point spot = kPitch * (centre_of(cell) + Point{0.6, 0.6});
      if (floor->clearance(spot) > 1.1 * kRadius) spots.push_back(spot);
    }
  }
  Random random(1);
  random.shuffle(spots);
  Scenario scenario;
  scenario.method = "pact";
  scenario.max_ticks = ticks;
  scenario.setting.map.plane = floor;
  scenario.setting.arbiter = arbiter;
  scenario.setting.hold_goals = false;
  for (std::size_t robot = 0; robot < robots; ++robot) {
    Mission& mission = scenario.robots.emplace_back();
    mission.name = std::to_string(robot);
    mission.start.position = spots.at(robot);
    for (int goal = 0; goal < kGoals; ++goal) mission.goals.push_back(spots[random.below(spots.size())]);
  }
  return scenario;
}

Summary run_safely(const Scenario& scenario, const Registry& methods) {
  Summary summary = run(scenario, methods, {.threads = 1});
  if (summary.collisions > 0) throw RunFailure(summary.collision);
  return summary;
}

void sweep_density(std::string_view name, const Outlines& outlines) {
  constexpr Tick kTicks{6000};
  const auto floor = std::make_shared<const FloorPlan>(outlines);
  const std::size_t packing = partition::Ground(floor, kRadius).caps.front().packing;
  fmt::print(
      "  {}, which holds {}; {} ticks\n  density  robots  arbiter  goals a minute  longest wait (s)"
      "  breaches\n",
      name, packing, kTicks.value);
  // Nothing here is timed, so the runs go side by side.
  constexpr std::size_t kDensities = 6;
  std::vector<std::string> rows(kDensities * kArbiters.size());
  share_out(rows.size(), 0, [&](std::size_t row) {
    const std::size_t percent = 10 * (1 + (row / kArbiters.size()));
    const ArbiterKind arbiter = kArbiters.at(row % kArbiters.size());
    const Scenario scenario = crowd(floor, (packing * percent + 50) / 100, arbiter, kTicks);
    const Summary summary = run_safely(scenario, built_in_methods());
    const double tick = scenario.setting.tick_seconds;
    rows[row] = fmt::format(
        "  {:>6}%  {:>6}  {:<7}  {:>14.1f}  {:>16.1f}  {:>8}\n", percent, summary.robots, name_of(arbiter),
        60 * static_cast<double>(summary.counters.at("requests")) /
            (tick * static_cast<double>(summary.ticks)),
        tick * static_cast<double>(summary.counters.at("longest_wait")), summary.breaches);
    return true;
  });
  for (const std::string& row : rows) fmt::print("{}", row);
}

}  // namespace

void pact_density() {
  sweep_density("a room of 6 by 6 m", {rectangle({}, {6, 6})});
  sweep_density("two rooms with two lanes between them",
                {rectangle({}, {10, 4.8}), {rectangle({4, 0.8}, {6, 4})}});
}

void pact_scaling() {
  constexpr double kSquareMetresEach = 4;
  constexpr Tick kTicks{600};
  const Registry methods = built_in_methods();
  for (const ArbiterKind arbiter : kArbiters) {
    std::vector<double> costs;
    for (const std::size_t robots : {100U, 1000U}) {
      const double side = std::sqrt(kSquareMetresEach * static_cast<double>(robots));
      const auto floor = std::make_shared<const FloorPlan>(Outlines{rectangle({}, {side, side})});
      // A run of no ticks shows what setting up costs, once the partition is made.
      const Scenario unstarted = crowd(floor, robots, arbiter, Tick{0});
      run_safely(unstarted, methods);
      const double set_up = time_of([&] { run_safely(unstarted, methods); }).cpu_seconds;
      const Scenario scenario = crowd(floor, robots, arbiter, kTicks);
      Summary summary;
      const Timing timing = time_of([&] { summary = run_safely(scenario, methods); });
      costs.push_back((timing.cpu_seconds - set_up) / robot_ticks(summary));
      report(fmt::format("{}, {} robots", name_of(arbiter), robots), costs.back() * 1e6,
             "us of processor time");
    }
    report(fmt::format("{}, the ratio", name_of(arbiter)), costs.back() / costs.front(), "");
  }
}

}  // namespace fleetpact::bench
