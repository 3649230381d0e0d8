// What robots say to each other under the local arbiter.
#pragma once

#include <variant>
#include <vector>

#include "protocol/arbitration/consensus.hpp"
#include "protocol/methods/precedence/arbiters/board.hpp"
#include "protocol/methods/precedence/remedies/remedy.hpp"

namespace fleetpact::precedence {

/// To all in range, at each revision. It says all that there is to say, so any one makes up for those lost.
struct Beacon {
  Progress progress;
  std::optional<Course> course;
  std::vector<Concession> concessions;  ///< Sorted.
  std::vector<RobotId> asks;            ///< The neighbours whose course the sender lacks.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.progress, self.course, self.concessions, self.asks);
  }
};

/// What a robot brings to the talks about a jam.
struct JamReport {
  Report report;
  std::vector<Concession> concessions;
  std::optional<RobotId> waits_for;

  static auto fields(auto& self, auto&& visit) {
    return visit(self.report, self.concessions, self.waits_for);
  }
};

using JamConsensus = Consensus<JamReport, Reroutes>;
using LocalMail = std::variant<Beacon>;

}  // namespace fleetpact::precedence
