#include "protocol/methods/discof/central/groups.hpp"

#include <algorithm>

#include "geometry/hash.hpp"
#include "protocol/methods/discof/coupling/counters.hpp"
#include "protocol/methods/discof/coupling/couple.hpp"

namespace fleetpact::discof::central {

void Groups::attend(Tick tick, Effects& effects) {
  for (auto next = groups_.begin(); next != groups_.end();) advance(next++, effects);

  for (FleetView::Robot* robot : fleet_.reporting()) {
    if (group_of_.contains(robot->intent().robot) || !robot->pilot.live_locked()) continue;
    const Ballot ballot = ballot_for(rules_, robot->pilot, tick.value);
    const auto coupled = [&](const Sighting& body) { return group_of_.contains(body.robot); };
    if (is_firm(ballot) || std::ranges::none_of(robot->report->bodies, coupled))
      convene(tick, ballot, std::nullopt, effects);
  }

  // A hearing may merge groups, so each is looked up afresh through one of its members.
  std::vector<RobotId> delegates;
  for (const Itinerary& group : groups_) delegates.push_back(group.roster().front().robot);
  for (const RobotId delegate : delegates) {
    const auto found = group_of_.find(delegate);
    if (found == group_of_.end()) continue;
    if (const std::optional<Motion> motion = motion_in(*found->second)) {
      convene(tick, firm_ballot(tick.value, motion->proposer), motion->stranger, effects);
    } else if (broken(*found->second)) {
      disband(found->second);
    }
  }
  pin_members();
}

void Groups::advance(Group group, Effects& effects) {
  group->age();
  const auto made = [&](const Move& move) {
    return fleet_.cell_of(group->roster()[move.member].robot) == move.to;
  };
  while (!group->over() && std::ranges::all_of(group->moves(), made)) group->advance_to(group->step() + 1);
  if (!group->over()) return;
  counters::resolved(group->charter().resort, effects);
  disband(group);
}

bool Groups::broken(const Itinerary& group) const {
  for (std::uint32_t seat = 0; seat < group.roster().size(); ++seat) {
    const std::optional<Cell> cell = fleet_.cell_of(group.roster()[seat].robot);
    if (cell && !group.expects(seat, *cell)) return true;
  }
  return group.overdue();
}

std::optional<Groups::Motion> Groups::motion_in(const Itinerary& group) const {
  if (!group.firm()) return std::nullopt;
  for (const Move& move : group.moves()) {
    const RobotId mover = group.roster()[move.member].robot;
    const FleetView::Robot* robot = fleet_.find(mover);
    const std::optional<RobotId> stranger =
        robot == nullptr ? std::nullopt : group.stranger_ahead(move.member, robot->report->bodies);
    if (!stranger) continue;
    const FleetView::Robot* body = fleet_.find(*stranger);
    if (body == nullptr || group_of_.contains(*stranger) || !passing_by(body->intent(), body->moved)) {
      return Motion{mover, stranger};
    }
  }
  if (!broken(group)) return std::nullopt;
  for (const Seat& seat : group.roster()) {
    const FleetView::Robot* robot = fleet_.find(seat.robot);
    if (robot != nullptr && !robot->pilot.content()) return Motion{seat.robot, std::nullopt};
  }
  return std::nullopt;
}

void Groups::convene(Tick tick, Ballot ballot, std::optional<RobotId> stranger, Effects& effects) {
  std::map<RobotId, Dossier> dossiers;
  std::vector<RobotId> called;
  bool regrouped = false;
  const auto hear = [&](RobotId id) {
    const FleetView::Robot* robot = fleet_.find(id);
    if (robot == nullptr) return;
    std::vector<Seat> roster;
    if (const auto group = group_of_.find(id); group != group_of_.end()) {
      if (group->second->firm()) roster = group->second->roster();
      regrouped = true;
      disband(group->second);
    }
    dossiers.emplace(id, dossier_of(robot->pilot, *robot->report, std::move(roster)));
  };
  const auto hearing = [&] {
    const std::uint64_t seed = hash_of(fleet_.find(ballot.proposer)->report->salt, tick.value);
    return Hearing{ballot, tick, seed, dossiers, called, false};
  };
  hear(ballot.proposer);
  std::vector<RobotId> more = still_to_call(hearing());
  if (stranger) more.push_back(*stranger);
  for (; !more.empty(); more = still_to_call(hearing())) {
    called.insert(called.end(), more.begin(), more.end());
    std::ranges::for_each(more, hear);
  }

  Verdict verdict = couple(rules_, hearing());
  for (const auto& [id, dossier] : dossiers) abide(verdict, ballot, tick, fleet_.find(id)->pilot);
  if (!verdict.charter) return;
  counters::chartered(*verdict.charter, regrouped, effects);
  const auto group = groups_.emplace(groups_.end(), std::move(*verdict.charter));
  for (const Seat& seat : group->roster()) group_of_[seat.robot] = group;
}

void Groups::disband(Group group) {
  for (const Seat& seat : group->roster()) group_of_.erase(seat.robot);
  groups_.erase(group);
}

void Groups::pin_members() {
  for (const Itinerary& group : groups_) {
    // A group that has only just been planned takes its strangers in with the next tick.
    const bool held_up = motion_in(group).has_value();
    for (std::uint32_t seat = 0; seat < group.roster().size(); ++seat) {
      FleetView::Robot* robot = fleet_.find(group.roster()[seat].robot);
      if (robot == nullptr) continue;
      const Cell here = robot->report->cell;
      robot->pilot.pin(held_up || !group.expects(seat, here) ? Path(here)
                                                             : group.path(seat, here, rules_.horizon));
      robot->excused = true;
    }
  }
}

}  // namespace fleetpact::discof::central
