// What minds hand back to the world at the end of a tick.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/observer.hpp"

namespace fleetpact {

struct Command {
  RobotId robot{};
  Pose to;
  Round round;                  ///< In which the mind gave it.
  std::vector<Pose> braking{};  ///< As in Effects.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.robot, self.to, self.round, self.braking);
  }
};

/// Figures that any thread or host keeps for itself, and that add up in any order.
struct Accounts {
  struct Counter {
    std::int64_t sum = 0;
    std::int64_t peak = 0;

    static auto fields(auto& self, auto&& visit) { return visit(self.sum, self.peak); }
  };

  MessageCounts messages;
  std::uint64_t digest = 0;       ///< A sum of hashes.
  std::uint64_t busiest = 0;      ///< The most messages that one mind has sent and heard so far.
  std::vector<Counter> counters;  ///< In the order of MethodInfo::counters, as far as any was used.

  Accounts& operator+=(const Accounts& more);
  static auto fields(auto& self, auto&& visit) {
    return visit(self.messages, self.digest, self.busiest, self.counters);
  }
};

struct Decisions {
  std::vector<Command> commands;        ///< Of two for one robot, the one of the later round counts.
  std::vector<OutlookChange> outlooks;  ///< One at most for each robot.
  std::vector<Transmission> transmissions;
  std::vector<SketchChange> sketches;
  Accounts accounts;

  /// Moves everything out of `more`, which keeps its memory.
  void absorb(Decisions& more);
  void clear();
};

}  // namespace fleetpact
