#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

#include "tools/cli/command.hpp"

namespace fleetpact::cli {

/// A bar that is redrawn in place on a terminal, and wiped when the work ends. Anywhere else it is silent.
class ProgressLine {
 public:
  explicit ProgressLine(const Context& context) : context_(context) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// Whether it is time to show() again, which it never is for work that ends at once.
  bool is_due() const { return context_.err_is_terminal && Clock::now() >= due_; }
  void show(std::int64_t done, std::int64_t total, std::string_view caption);
  /// Shows how far a batch has come, if that is due.
  void show_runs(std::size_t done, std::size_t total);

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds kPeriod{100};

  const Context& context_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point due_ = start_ + kPeriod;
  bool shown_ = false;
};

}  // namespace fleetpact::cli
