// What minds hand back to the world at the end of a tick.
#pragma once

#include <cstdint>
#include <vector>

#include "protocol/motion/vehicle/messages.hpp"
#include "runtime/sim/observer.hpp"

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

/// In place of a Command, for an outside vehicle.
struct VehicleDispatch {
  RobotId robot{};
  vehicle::Dispatch dispatch;

  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.dispatch); }
};

struct NewCommitment {
  RobotId robot{};
  Commitment commitment;

  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.commitment); }
};

/// As Effects::begins.
struct JobClaim {
  RobotId robot{};
  JobId job{};

  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.job); }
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
  std::vector<OutlookChange> outlooks;  ///< Of two for one robot, the later in the list.
  std::vector<Transmission> transmissions;
  std::vector<SketchChange> sketches;
  std::vector<NewCommitment> commitments;  ///< So that they outlast the process that made them.
  Accounts accounts;
  std::vector<VehicleDispatch> dispatches;
  std::vector<JobClaim> claims{};

  /// Moves everything out of `more`, which keeps its memory.
  void absorb(Decisions& more);
  /// For a tick that is over, or is given up. It is never too late to stop a vehicle.
  void drop_commands();
  void clear();
  static auto fields(auto& self, auto&& visit) {
    return visit(self.commands, self.outlooks, self.transmissions, self.sketches, self.commitments,
                 self.accounts, self.dispatches, self.claims);
  }
};

}  // namespace fleetpact
