// What a coupling group agrees on: its members and its plan.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "protocol/arbitration/ballot.hpp"
#include "protocol/methods/discof/group/problem.hpp"
#include "protocol/methods/discof/report.hpp"

namespace fleetpact::discof {

/// The ways out of a live-lock, cheapest first.
enum class Resort : std::uint8_t {
  escape,        ///< A few neighbours get one of them past the place where it stuck, and dissolve.
  search,        ///< A joint search takes every member to its goal.
  push_and_pull  ///< So does this, whenever it can be done.
};

/// A group is firm if it plans all the way to its goals. It then takes in whoever stands in its way,
/// and holds together until it is through. Firm ballots beat the others, and the latest wins, because a
/// group that grows has to overrule its own plan.
inline Ballot firm_ballot(std::int64_t now, RobotId proposer) { return {now + 1, proposer}; }
/// Among escapes the earliest wins, so that one under way is not disturbed.
inline Ballot escape_ballot(std::int64_t now, RobotId proposer) { return {-now, proposer}; }
inline bool is_firm(Ballot ballot) { return ballot.priority > 0; }

/// One member of a group.
struct GroupMember {
  RobotId robot{};
  Cell cell;
  std::optional<Goal> goal;

  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.cell, self.goal); }
};

struct GroupPlan {
  Ballot ballot;
  Resort resort = Resort::escape;
  std::vector<GroupMember> members;  ///< Where the plan starts. A Move's member is a place in this list.
  JointPlan plan;

  static auto fields(auto& self, auto&& visit) {
    return visit(self.ballot, self.resort, self.members, self.plan);
  }
};

}  // namespace fleetpact::discof
