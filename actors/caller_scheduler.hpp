// A CAF scheduler with no threads of its own: an actor runs on the thread that sent it a message.
//
// A radio round is a short burst of work and then a barrier. CAF's own workers would either poll through
// every barrier or sleep through the next burst, and would scatter neighbouring robots over the cores.
// So the runtime chooses the thread, and CAF keeps the mailboxes, the lives and the monitors.
#pragma once

#include <caf/actor_system.hpp>
#include <caf/detail/simple_actor_clock.hpp>
#include <caf/execution_unit.hpp>
#include <caf/resumable.hpp>
#include <caf/scheduler/abstract_coordinator.hpp>
#include <limits>
#include <utility>
#include <vector>

namespace fleetpact {

/// Collects the actors that a message makes ready, and those that they make ready, and runs them.
class JobQueue final : public caf::execution_unit {
 public:
  explicit JobQueue(caf::actor_system& system) : caf::execution_unit(&system) {}

  void exec_later(caf::resumable* job) override {
    first_ == nullptr ? void(first_ = job) : others_.push_back(job);
  }

  void run() {
    while (caf::resumable* job = take()) {
      if (job->resume(this, std::numeric_limits<std::size_t>::max()) == caf::resumable::resume_later) {
        exec_later(job);
      } else {
        intrusive_ptr_release(job);
      }
    }
  }

 private:
  caf::resumable* take() {
    if (others_.empty()) return std::exchange(first_, nullptr);
    caf::resumable* job = others_.back();
    others_.pop_back();
    return job;
  }

  caf::resumable* first_ = nullptr;  ///< There is seldom a second, so a call allocates nothing here.
  std::vector<caf::resumable*> others_;
};

class CallerScheduler final : public caf::scheduler::abstract_coordinator {
 public:
  using abstract_coordinator::abstract_coordinator;

  static caf::actor_system::module* make(caf::actor_system& system, caf::detail::type_list<> /*none*/) {
    return new CallerScheduler(system);
  }

  /// For a message that was sent from outside any JobQueue.
  void enqueue(caf::resumable* job) override {
    JobQueue jobs(system());
    jobs.exec_later(job);
    jobs.run();
  }
  void start() override {}
  void stop() override {}
  /// It never fires: a mind's time is the tick.
  caf::actor_clock& clock() noexcept override { return clock_; }

 private:
  caf::detail::simple_actor_clock clock_;
};

}  // namespace fleetpact
