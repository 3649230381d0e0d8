#include "protocol/methods/discof/coupling/couple.hpp"

#include <algorithm>
#include <set>

#include "protocol/methods/discof/coupling/escape.hpp"
#include "protocol/methods/discof/coupling/firm_plan.hpp"
#include "protocol/methods/discof/coupling/muster.hpp"

namespace fleetpact::discof {

Dossier dossier_of(const Pilot& pilot, const Report& report, std::vector<Seat> roster) {
  const Subject& subject = pilot.subject();
  return {.seat = {subject.intent.robot, report.cell, pilot.goal()},
          .can_move = report.can_move,
          .contribution = (subject.aim.from(report.cell) - subject.record) / kStep,
          .escapes = pilot.progress().escapes(),
          .bodies = report.bodies,
          .silent = pilot.detours().bodies(),
          .silent_as_of = pilot.detours().oldest_evidence(),
          .roster = std::move(roster)};
}

std::vector<RobotId> still_to_call(const Hearing& hearing) {
  std::set<RobotId> wanted;
  if (is_firm(hearing.ballot)) {
    for (const auto& [robot, dossier] : hearing.dossiers) {
      for (const Seat& fellow : dossier.roster) wanted.insert(fellow.robot);
    }
  } else {
    for (const Sighting& body : hearing.dossiers.at(hearing.ballot.proposer).bodies)
      wanted.insert(body.robot);
  }
  wanted.erase(hearing.ballot.proposer);
  for (const RobotId robot : hearing.called) wanted.erase(robot);
  return {wanted.begin(), wanted.end()};
}

Verdict couple(const Rules& rules, const Hearing& hearing) {
  const Muster present = muster(rules, hearing);
  if (present.seats.empty()) return {.adjourned = true};
  if (is_firm(hearing.ballot)) {
    return present.complete ? plan_to_goals(rules, hearing, present) : Verdict{.adjourned = true};
  }
  std::optional<Charter> charter = plan_escape(rules, hearing, present);
  return {.adjourned = !charter && !present.complete, .charter = std::move(charter)};
}

Ballot ballot_for(const Rules& rules, const Pilot& pilot, std::int64_t now) {
  const RobotId robot = pilot.subject().intent.robot;
  const bool firm = rules.push_and_pull_only || pilot.progress().out_of_escapes();
  return firm ? firm_ballot(now, robot) : escape_ballot(now, robot);
}

void abide(const Verdict& verdict, Ballot ballot, Tick tick, Pilot& pilot) {
  const RobotId robot = pilot.subject().intent.robot;
  if (verdict.adjourned) return;
  if (verdict.quitter) pilot.skip_escapes();
  if (verdict.quitter == robot) pilot.give_up(tick, verdict.outlook);
  if (!is_firm(ballot) && robot == ballot.proposer) pilot.attempted_escape();
}

}  // namespace fleetpact::discof
