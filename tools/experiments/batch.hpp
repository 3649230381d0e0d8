#pragma once

#include <atomic>
#include <cstddef>
#include <functional>

#include "runtime/sim/run.hpp"

namespace fleetpact {

/// How to go through many runs. Nothing here changes a result.
struct BatchOptions {
  unsigned threads = 0;  ///< Runs at a time; 0 is one for each core.
  const std::atomic<bool>* stop = nullptr;
  /// Told how many runs are done, by one thread at a time.
  std::function<void(std::size_t)> on_progress = [](std::size_t) {};

  bool is_stopped() const { return stop != nullptr && *stop; }
  /// Whole runs side by side use the cores better than the actors of one run do.
  RunOptions for_one_run() const {
    return {.execution = RunOptions::Execution::calling_thread, .stop = stop};
  }
};

}  // namespace fleetpact
