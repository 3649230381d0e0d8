// All that robots say to each other under the local arbiter.
#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "protocol/arbitration/consensus.hpp"
#include "protocol/methods/discof/coupling/couple.hpp"

namespace fleetpact::discof::local {

/// A robot's intent for this tick.
struct Announcement {
  std::uint32_t serial = 0;  ///< Counts from 1 in each tick.
  Intent intent;
  bool is_advised = false;          ///< It follows the central arbiter.
  std::vector<RobotId> awaiting{};  ///< The robots that should answer with theirs.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.serial, self.intent, self.is_advised, self.awaiting);
  }
};

/// Where a neighbour of the sender meant to go on from here, as the last tick ended.
struct RelayedPath {
  RobotId robot{};
  Path path;
  bool is_passing = false;  ///< As in Intent.

  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.path, self.is_passing); }
};

/// A tick's first announcement, from a robot under way among others that are. By these a robot learns of
/// traffic that is within its window but beyond its range.
struct FirstAnnouncement {
  Announcement announcement;
  std::vector<RelayedPath> relayed;

  static auto fields(auto& self, auto&& visit) { return visit(self.announcement, self.relayed); }
};

using GroupConsensus = Consensus<MemberReport, Verdict>;

/// How far a group has got, as far as the sender knows. Two merge into the later step or, within one
/// step, into the members that both still miss. So the members need no leader, and any one can relay.
struct PlanProgress {
  Ballot ballot;
  std::uint32_t step = 0;  ///< From the length of the plan up, the group has dissolved.
  std::vector<RobotId> members;
  std::vector<RobotId> missing;  ///< Those not yet known to have made their move of this step.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.ballot, self.step, self.members, self.missing);
  }
};

/// From a member that does not have the group plan: it was out of range, or has restarted.
struct PlanQuery {
  Ballot ballot;

  static auto fields(auto& self, auto&& visit) { return visit(self.ballot); }
};

struct PlanReply {
  GroupPlan group_plan;
  std::uint32_t step = 0;

  static auto fields(auto& self, auto&& visit) { return visit(self.group_plan, self.step); }
};

using Mail = std::variant<Announcement, PlanProgress, PlanQuery, PlanReply, FirstAnnouncement>;

}  // namespace fleetpact::discof::local
