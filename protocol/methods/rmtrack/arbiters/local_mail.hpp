// What robots say to each other under the local arbiter.
#pragma once

#include <variant>
#include <vector>

#include "protocol/arbitration/consensus.hpp"
#include "protocol/arbitration/relay.hpp"
#include "protocol/methods/rmtrack/report.hpp"

namespace fleetpact::rmtrack {

/// Once a tick: a robot's own progress, and the newest that it has heard of others.
struct Beacon {
  std::vector<Relay<Progress>::Notice> notices;

  static auto fields(auto& self, auto&& visit) { return visit(self.notices); }
};

/// Asks a neighbour for the plan records of robots that its beacon spoke of. Each comes back as a Report.
struct Inquiry {
  std::vector<RobotId> robots;

  static auto fields(auto& self, auto&& visit) { return visit(self.robots); }
};

/// What a robot brings to an agreement.
struct Brief {
  Report report;
  bool plans = false;  ///< From a proposer: it wants a trajectory, and not a flip.

  static auto fields(auto& self, auto&& visit) { return visit(self.report, self.plans); }
};

using Agreement = Consensus<Brief, Verdict>;
using LocalMail = std::variant<Beacon, Inquiry, Report>;

}  // namespace fleetpact::rmtrack
