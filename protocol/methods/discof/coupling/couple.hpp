// The decision function for a live-lock (section 4): from the reports of some robots, to a coupling
// group and its plan. A proposer applies it under the local arbiter, and the central arbiter under its own.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "protocol/methods/discof/coupling/group_plan.hpp"
#include "protocol/methods/discof/robot_state.hpp"

namespace fleetpact::discof {

/// What a robot tells a group that is forming.
struct MemberReport {
  GroupMember member;
  bool can_move = true;
  int contribution = 0;  ///< −γ: how much farther from its goal it is than it has been.
  int escapes = 0;       ///< Since it last made progress.
  std::vector<Sighting> bodies;
  std::vector<Sighting> silent;
  std::optional<Tick> silent_as_of;
  std::vector<GroupMember> roster;  ///< Of the firm group that it was in, if that did not finish.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.member, self.can_move, self.contribution, self.escapes, self.bodies, self.silent,
                 self.silent_as_of, self.roster);
  }
};

MemberReport member_report_of(const RobotState& state, const Report& report, std::vector<GroupMember> roster);

/// A group that is forming.
struct FormingGroup {
  Ballot ballot;
  Tick tick;
  std::uint64_t seed = 0;
  const std::map<RobotId, MemberReport>& reports;  ///< Of the proposer, and of those called who answered.
  std::span<const RobotId> called;
  bool by_radio = true;  ///< Whether the members have to stay in contact.
};

struct Verdict {
  /// Somebody who matters did not answer, so that nothing is decided or learnt.
  bool adjourned = false;
  std::optional<GroupPlan> group_plan{};
  /// If the group has no plan: the member that gives its goal up, so that the others may reach theirs.
  std::optional<RobotId> quitter{};
  Outlook outlook{};  ///< The quitter's.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.adjourned, self.group_plan, self.quitter, self.outlook);
  }
};

/// The robots to call before couple() can decide. Groups merge here: one member brings all its fellows.
std::vector<RobotId> still_to_call(const FormingGroup& forming);

Verdict couple(const Rules& rules, const FormingGroup& forming);

/// The ballot under which a robot that is live-locked proposes a group.
Ballot ballot_for(const Rules& rules, const RobotState& state, std::int64_t now);

/// Lets the state of a robot that was heard learn from the verdict.
void abide(const Verdict& verdict, Ballot ballot, Tick tick, RobotState& state);

}  // namespace fleetpact::discof
