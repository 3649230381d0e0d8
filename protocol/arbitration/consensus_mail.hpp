// What Consensus says on Channel::consensus.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "protocol/arbitration/ballot.hpp"
#include "protocol/arbitration/relay.hpp"
#include "protocol/core/message.hpp"

namespace fleetpact::consensus {

/// What one participant says. Only the proposer's has `called` and `verdict`.
struct Statement {
  std::shared_ptr<const Message> report;
  std::vector<RobotId> called{};
  std::optional<std::shared_ptr<const Message>> verdict{};
  static auto fields(auto& self, auto&& visit) { return visit(self.report, self.called, self.verdict); }
};

struct Mail {
  Ballot ballot;
  std::vector<Relay<Statement>::Notice> notices;
  static auto fields(auto& self, auto&& visit) { return visit(self.ballot, self.notices); }
};

}  // namespace fleetpact::consensus
