#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "protocol/methods/discof/report.hpp"

namespace fleetpact::discof::central {

/// The steps that one robot has been granted ahead of time. It takes each when the robot before it in that
/// cell has been and gone. A vacant cell proves nothing, since that robot may be late.
class PassageQueue {
 public:
  /// Starts a tick.
  void open(Tick tick, const Report& report);
  void take(const Passages& passages);
  void clear() { *this = {}; }

  PassageProgress progress() const { return {passages_.version, done_}; }
  /// The next cell, if it is this robot's turn there.
  std::optional<Cell> next() const;
  /// The robot that it waits for, if it knows of one.
  std::optional<RobotId> awaited() const;
  const std::vector<Cell>& to_promise() const { return passages_.to_promise; }

 private:
  struct Departure {
    RobotId robot{};
    Cell cell;
    Tick seen;
  };

  /// Null if there is none, or if the robot is not where that starts.
  const Passage* head() const;

  Passages passages_;
  std::uint32_t done_ = 0;
  Cell here_;
  std::deque<Departure> departures_;  ///< The latest that it has seen.
};

}  // namespace fleetpact::discof::central
