#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <exception>
#include <string_view>
#include <vector>

#include "tools/bench/experiments.hpp"

namespace fleetpact::bench {
namespace {

struct Experiment {
  std::string_view name;
  std::string_view purpose;
  void (*run)();
};

constexpr std::array kExperiments{
    Experiment{"warehouse", "a robot's tick under DisCoF, against a bare CAF round trip", warehouse_tick},
    Experiment{"crowded", "the same with endless goals, in one-lane aisles with every second cell taken",
               crowded_tick},
    Experiment{"overhead", "what the runtime alone costs, by fleet size and threads", runtime_overhead},
    Experiment{"flips", "checking a flip under RMTRACK, against rebuilding the segment graph", flip_check},
    Experiment{"hosts", "1,000 robots in one process, and on two nodes", two_processes},
    Experiment{"cocktail", "a robot's tick among 100 and among 1,000, at equal density", cocktail_crowd},
    Experiment{"choke-point", "an iteration of precedence, with 50 paths through one point", choke_point},
    Experiment{"sinusoids", "an iteration of precedence, with 30 paths that interweave", sinusoids},
    Experiment{"period", "how long paths take under precedence, against its period", coordination_period},
    Experiment{"pact", "the motion pact's throughput and longest wait, by density", pact_density},
    Experiment{"pact-scale", "a robot's tick under the motion pact, among 100 and 1,000", pact_scaling},
    Experiment{"site", "500 robots under DisCoF on a site of 5,000 nodes, against real time", site_fleet},
    Experiment{"crowd", "100,000 robots under DisCoF, and what a million would need", crowd},
};

int run_experiments(const std::vector<std::string_view>& names) {
  const auto is_known = [](std::string_view name) {
    return std::ranges::count(kExperiments, name, &Experiment::name) > 0;
  };
  if (!std::ranges::all_of(names, is_known)) {
    fmt::print(stderr, "Usage: fleetpact-bench [EXPERIMENT...]\nWith no name, it runs them all.\n\n");
    for (const Experiment& known : kExperiments)
      fmt::print(stderr, "  {:<12}{}\n", known.name, known.purpose);
    return 2;
  }
  for (const Experiment& experiment : kExperiments) {
    if (!names.empty() && std::ranges::count(names, experiment.name) == 0) continue;
    fmt::print("{}: {}\n", experiment.name, experiment.purpose);
    experiment.run();
  }
  return 0;
}

}  // namespace
}  // namespace fleetpact::bench

int main(int argc, char** argv) {
  try {
    return fleetpact::bench::run_experiments({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    fmt::print(stderr, "fleetpact-bench: {}\n", error.what());
    return 4;
  }
}
