#include "tools/bench/measure.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <chrono>
#include <cstdio>

#include "actors/round_trip.hpp"
#include "scenarios/fleets/draw_fleet.hpp"
#include "scenarios/maps/warehouse.hpp"

namespace fleetpact::bench {
namespace {

double cpu_seconds() {
  double seconds = 0;
  for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage usage{};
    getrusage(who, &usage);
    for (const timeval& time : {usage.ru_utime, usage.ru_stime}) {
      seconds += static_cast<double>(time.tv_sec) + (static_cast<double>(time.tv_usec) / 1e6);
    }
  }
  return seconds;
}

}  // namespace

Timing time_of(const std::function<void()>& work) {
  const auto began = std::chrono::steady_clock::now();
  const double used = cpu_seconds();
  work();
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count(),
          cpu_seconds() - used};
}

double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

double round_trip_seconds() {
  int made = 0;
  const Timing timing = time_of([&made] { made = bare_round_trips(1'000'000); });
  return timing.cpu_seconds / made;
}

Scenario warehouse_fleet(std::size_t robots) {
  Scenario scenario;
  scenario.setting.map.grid = std::make_shared<const Grid>(warehouse(kLargeWarehouse));
  scenario.robots = draw_fleet(*scenario.setting.map.grid, robots, scenario.setting.seed);
  return scenario;
}

void require_arrival(const Summary& summary) {
  if (summary.status == Status::arrived) return;
  throw std::runtime_error(fmt::format("the run ended as '{}', with {} of {} arrived",
                                       name_of(summary.status), summary.arrived, summary.robots));
}

void report(std::string_view what, double figure, std::string_view unit) {
  fmt::print("  {:<52}{:>10.2f} {}\n", what, figure, unit);
  std::fflush(stdout);
}

}  // namespace fleetpact::bench
