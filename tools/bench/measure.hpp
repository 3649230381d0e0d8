// What the experiments share.
#pragma once

#include <functional>
#include <string_view>

#include "runtime/sim/scenario.hpp"
#include "runtime/sim/summary.hpp"

namespace fleetpact::bench {

struct Timing {
  double wall_seconds = 0;
  double cpu_seconds = 0;  ///< Of all threads, and of the child processes that ended meanwhile.
};

Timing time_of(const std::function<void()>& work);

/// The most memory that this process has held so far.
double peak_megabytes();

/// The processor time of one bare CAF round trip.
double round_trip_seconds();

inline double robot_ticks(const Summary& summary) {
  return static_cast<double>(summary.robots * summary.ticks);
}

/// DisCoF, with robots drawn from seed 1 on the large warehouse.
Scenario warehouse_fleet(std::size_t robots);

/// Throws unless all arrived, since the time of any other run means little.
void require_arrival(const Summary& summary);

/// Prints one line of a result.
void report(std::string_view what, double figure, std::string_view unit);

}  // namespace fleetpact::bench
