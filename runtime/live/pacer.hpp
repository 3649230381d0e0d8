#pragma once

#include <atomic>
#include <thread>

#include "runtime/live/metronome.hpp"
#include "runtime/sim/observer.hpp"

namespace fleetpact {

/// Holds a run in one process back to real time.
class Pacer final : public Observer {
 public:
  /// It stops holding back once `stop` is set.
  Pacer(double tick_seconds, const std::atomic<bool>& stop) : metronome_(tick_seconds), stop_(stop) {}

  void observe(const Frame& /*frame*/) override {
    constexpr std::chrono::milliseconds kNap{100};
    while (Clock::now() < end_ && !stop_) std::this_thread::sleep_until(std::min(end_, Clock::now() + kNap));
    end_ = metronome_.end_of_tick();
  }

 private:
  Metronome metronome_;
  const std::atomic<bool>& stop_;
  Instant end_;
};

}  // namespace fleetpact
