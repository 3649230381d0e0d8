#pragma once

#include <atomic>
#include <chrono>
#include <filesystem>
#include <functional>
#include <istream>
#include <optional>
#include <streambuf>
#include <vector>

#include "runtime/record/trace.hpp"
#include "tools/output/descriptor.hpp"

namespace fleetpact {

/// A trace in a file, a pipe or `-`, the standard input. Its errors are BadInput, and name it.
class TraceFile : private std::streambuf {
 public:
  /// With `follow_until`, it waits for a file to appear and to grow, until its run ends or that is set.
  explicit TraceFile(std::filesystem::path name, const std::atomic<bool>* follow_until = nullptr);

  /// Has play() call `chore` between frames, up to ten times a second, even while it waits for more.
  void meanwhile(std::function<void()> chore) { chore_ = std::move(chore); }
  /// Shows the run to `observer` as run() did. False, and without end(), if it was cut short.
  /// The scenario that the observer is given lives as long as this object.
  bool play(Observer& observer);

 private:
  bool is_following() const { return follow_until_ != nullptr && !*follow_until_; }
  int_type underflow() override;

  std::filesystem::path name_;
  const std::atomic<bool>* follow_until_;
  std::function<void()> chore_ = [] {};
  std::chrono::steady_clock::time_point chore_due_;
  Descriptor descriptor_;
  std::vector<char> buffer_;
  std::istream stream_{this};
  std::optional<TraceReader> reader_;
};

}  // namespace fleetpact
