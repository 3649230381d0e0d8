#include "protocol/methods/discof/coupling/couple.hpp"

#include <algorithm>
#include <set>

#include "protocol/methods/discof/coupling/candidates.hpp"
#include "protocol/methods/discof/coupling/escape.hpp"
#include "protocol/methods/discof/coupling/firm_plan.hpp"

namespace fleetpact::discof {

MemberReport member_report_of(const RobotState& state, const Report& report,
                              std::vector<GroupMember> roster) {
  const Subject& subject = state.subject();
  return {.member = {subject.intent.robot, report.cell, state.goal()},
          .can_move = report.can_move,
          .contribution = (subject.aim.from(report.cell) - subject.record) / kStep,
          .escapes = state.progress().escapes(),
          .bodies = report.bodies,
          .silent = state.detours().bodies(),
          .silent_as_of = state.detours().oldest_evidence(),
          .roster = std::move(roster)};
}

std::vector<RobotId> still_to_call(const FormingGroup& forming) {
  std::set<RobotId> wanted;
  if (is_firm(forming.ballot)) {
    for (const auto& [robot, report] : forming.reports) {
      for (const GroupMember& fellow : report.roster) wanted.insert(fellow.robot);
    }
  } else {
    for (const Sighting& body : forming.reports.at(forming.ballot.proposer).bodies) wanted.insert(body.robot);
  }
  wanted.erase(forming.ballot.proposer);
  for (const RobotId robot : forming.called) wanted.erase(robot);
  return {wanted.begin(), wanted.end()};
}

Verdict couple(const Rules& rules, const FormingGroup& forming) {
  const GroupCandidates present = candidates_of(rules, forming);
  if (present.members.empty()) return {.adjourned = true};
  if (is_firm(forming.ballot)) {
    return present.complete ? plan_to_goals(rules, forming, present) : Verdict{.adjourned = true};
  }
  std::optional<GroupPlan> group_plan = plan_escape(rules, forming, present);
  return {.adjourned = !group_plan && !present.complete, .group_plan = std::move(group_plan)};
}

Ballot ballot_for(const Rules& rules, const RobotState& state, std::int64_t now) {
  const RobotId robot = state.subject().intent.robot;
  const bool firm = rules.push_and_pull_only || state.progress().out_of_escapes();
  return firm ? firm_ballot(now, robot) : escape_ballot(now, robot);
}

void abide(const Verdict& verdict, Ballot ballot, Tick tick, RobotState& state) {
  const RobotId robot = state.subject().intent.robot;
  if (verdict.adjourned) return;
  if (verdict.quitter) state.skip_escapes();
  if (verdict.quitter == robot) state.give_up(tick, verdict.outlook);
  if (!is_firm(ballot) && robot == ballot.proposer) state.attempted_escape();
}

}  // namespace fleetpact::discof
