#pragma once

#include <array>
#include <csignal>
#include <filesystem>
#include <string>

#include "runtime/sim/scenario.hpp"

namespace fleetpact::cli {

/// While it lives, a failed assertion or a bad access in a run still ends the program, but first tries to
/// save that run's scenario to `file` and to print `message`. Keep one at a time.
class BlackBox {
 public:
  BlackBox(std::filesystem::path file, std::string message);
  BlackBox(const BlackBox&) = delete;
  BlackBox& operator=(const BlackBox&) = delete;
  ~BlackBox();

  /// Names the scenario that this thread is running, or null for none.
  static void record(const Scenario* scenario);

 private:
  static constexpr std::array kSignals{SIGABRT, SIGSEGV, SIGFPE};
  static void on_signal(int signal);

  std::filesystem::path file_;
  std::string message_;
  std::array<struct sigaction, kSignals.size()> former_{};
};

}  // namespace fleetpact::cli
