// Actors that run on CAF's own scheduler and timers, under a supervisor that starts each again when it fails.
#pragma once

#include <chrono>
#include <cstddef>
#include <exception>
#include <functional>
#include <memory>

namespace fleetpact {

/// What one life of an actor holds. An exception from it, or from a task, ends that life.
class Resident {
 public:
  virtual ~Resident() = default;

  /// Called at its start, after each task, and at the time that it last returned.
  virtual std::chrono::steady_clock::time_point act() = 0;
};

class FreeActors {
 public:
  static constexpr std::size_t kMostTasks = 4096;

  /// Its functions are called on the scheduler's threads.
  struct Plan {
    std::size_t actors = 0;
    std::function<std::unique_ptr<Resident>(std::size_t)> make;
    /// The last argument says whether it was `make` that threw.
    std::function<void(std::size_t, const std::exception_ptr&, bool)> on_failure;
    std::chrono::milliseconds restart_after{1000};
  };

  /// Ends every actor, and waits for that.
  virtual ~FreeActors() = default;

  /// From any thread. The tasks of one thread are done in order. False if the actor is down or has kMostTasks
  /// waiting. Those that wait when it fails are lost.
  virtual bool post(std::size_t actor, std::function<void(Resident&)> task) = 0;
};

std::unique_ptr<FreeActors> free_actors(FreeActors::Plan plan);

}  // namespace fleetpact
