#pragma once

#include <string>

#include "runtime/cluster/transport.hpp"
#include "tools/cli/goal_book.hpp"
#include "tools/cli/node_command.hpp"
#include "tools/output/descriptor.hpp"

namespace fleetpact::cli {

inline constexpr const char* kGoalsAddress = "127.0.0.1:7450";

/// The socket and the journal of `run --serve`.
class GoalServer final : public GoalSource {
 public:
  /// `scenario` must outlive it. `journal` may be empty. Throws BadInput and RunFailure.
  GoalServer(const Scenario& scenario, GoalRoom room, const Door& door, const std::string& journal);

  const Address& address() const { return address_; }
  /// About the journal.
  const std::vector<std::string>& warnings() const { return warnings_; }
  std::vector<NewGoal> attend(std::span<const RobotStatus> robots) override;

 private:
  GoalBook book_;
  Descriptor lock_;
  std::vector<std::string> warnings_;
  Transport transport_;
  Address address_;
};

}  // namespace fleetpact::cli
