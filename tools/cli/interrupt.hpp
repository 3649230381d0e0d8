#pragma once

#include <array>
#include <atomic>
#include <csignal>

namespace fleetpact::cli {

/// While it lives, Ctrl-C, SIGTERM and a hang-up only ask the program to stop, so that it can finish its
/// files. Another of them, a second or more later, ends the program at once. Keep one at a time.
class InterruptGuard {
 public:
  InterruptGuard();
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();

  const std::atomic<bool>& stop_requested() const { return stop_requested_; }

 private:
  static constexpr std::array kSignals{SIGINT, SIGTERM, SIGHUP};

  std::atomic<bool>& stop_requested_;
  std::array<struct sigaction, kSignals.size()> former_{};
};

}  // namespace fleetpact::cli
