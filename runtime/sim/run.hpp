// Runs a scenario in this process. For other hosts, see runtime/cluster/deployment.hpp.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "protocol/core/method.hpp"
#include "runtime/sim/observer.hpp"
#include "runtime/sim/scenario.hpp"
#include "runtime/sim/summary.hpp"

namespace fleetpact {

/// The run itself failed: a mind threw, or the machine refused something that the run needs.
struct RunFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline constexpr unsigned kMaxThreads = 256;

/// Nothing here changes the course of a run, or its digest.
struct RunOptions {
  enum class Execution : std::uint8_t {
    actors,          ///< Every mind is a CAF actor.
    calling_thread,  ///< Starts no thread, which suits thousands of tiny runs.
  };

  Execution execution = Execution::actors;
  /// Worker threads for the actors, up to kMaxThreads. 0 chooses by the processor and the fleet's size.
  unsigned threads = 0;
  std::vector<Observer*> observers{};
  /// Ends the run at the next tick once it is set, which a signal handler may do.
  const std::atomic<bool>* stop = nullptr;
  /// Optional: gets a line when hosts are ready, or one is late, lost, back or not understood.
  std::function<void(const std::string&)> on_news{};
};

/// Throws BadInput if the method is unknown or refuses the scenario, and RunFailure.
/// Ticks follow one another at once, unless an observer such as Pacer holds them back.
/// Any number of runs may go on at once in one process.
Summary run(const Scenario& scenario, const Registry& registry, const RunOptions& options = {});

}  // namespace fleetpact
