#include <algorithm>
#include <array>
#include <filesystem>

#include "protocol/methods/registry.hpp"
#include "runtime/cluster/deployment.hpp"
#include "tools/bench/experiments.hpp"
#include "tools/bench/measure.hpp"

namespace fleetpact::bench {

void two_processes() {
  const auto program = std::filesystem::read_symlink("/proc/self/exe").replace_filename("fleetpact");
  const Scenario scenario = warehouse_fleet(1000);
  const Registry methods = built_in_methods();
  std::array<std::pair<Timing, Timing>, 5> trials;
  for (auto& [one, two] : trials) {
    Summary alone;
    Summary spread;
    one = time_of([&] { alone = run(scenario, methods); });
    two = time_of([&] { spread = run_in(on_children(program, 2), scenario, methods); });
    require_arrival(alone);
    if (spread.digest != alone.digest) throw std::runtime_error("the two runs differ");
  }
  std::ranges::sort(trials, {},
                    [](const auto& trial) { return trial.second.wall_seconds / trial.first.wall_seconds; });
  const auto [one, two] = trials[trials.size() / 2];
  report("one process, on every core", one.wall_seconds, "s");
  report("two nodes, their start included", two.wall_seconds, "s");
  report("two against one", two.wall_seconds / one.wall_seconds, "times the wall time");
  report("the same", two.cpu_seconds / one.cpu_seconds, "times the processor time");
}

}  // namespace fleetpact::bench
