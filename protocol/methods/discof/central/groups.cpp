#include "protocol/methods/discof/central/groups.hpp"

#include <algorithm>

#include "geometry/hash.hpp"
#include "protocol/methods/discof/coupling/counters.hpp"
#include "protocol/methods/discof/coupling/couple.hpp"

namespace fleetpact::discof::central {

void Groups::attend(Tick tick, bool leaves_gaps, Effects& effects) {
  stretch_ = leaves_gaps ? 2 : 1;
  for (auto next = groups_.begin(); next != groups_.end();) advance(next++, effects);

  for (FleetView::Robot* robot : fleet_.reporting()) {
    if (group_of_.contains(robot->intent().robot) || !robot->state.live_locked()) continue;
    const Ballot ballot = ballot_for(rules_, robot->state, tick.value);
    const auto coupled = [&](const Sighting& body) { return group_of_.contains(body.robot); };
    if (is_firm(ballot) || std::ranges::none_of(robot->report->bodies, coupled))
      convene(tick, ballot, std::nullopt, effects);
  }

  // A forming group may merge groups, so each is looked up afresh through one of its members.
  std::vector<RobotId> delegates;
  for (const PlanExecution& group : groups_) delegates.push_back(group.roster().front().robot);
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
  const auto is_held_back = [&](const Move& move) {
    const FleetView::Robot* robot = fleet_.find(group->roster()[move.member].robot);
    return robot != nullptr && (robot->moved || robot->report->goes_own_way);
  };
  std::ranges::any_of(group->moves(), is_held_back) ? group->note_news() : void();
  group->age();
  const auto made = [&](const Move& move) {
    return fleet_.cell_of(group->roster()[move.member].robot) == move.to;
  };
  while (!group->over() && std::ranges::all_of(group->moves(), made)) group->advance_to(group->step() + 1);
  if (!group->over()) return;
  counters::resolved(group->group_plan().resort, effects);
  disband(group);
}

bool Groups::broken(const PlanExecution& group) const {
  for (std::uint32_t member = 0; member < group.roster().size(); ++member) {
    const std::optional<Cell> cell = fleet_.cell_of(group.roster()[member].robot);
    if (cell && !group.expects(member, *cell)) return true;
  }
  return group.overdue(stretch_);
}

std::optional<Groups::Motion> Groups::motion_in(const PlanExecution& group) const {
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
  for (const GroupMember& member : group.roster()) {
    const FleetView::Robot* robot = fleet_.find(member.robot);
    if (robot != nullptr && !robot->state.content()) return Motion{member.robot, std::nullopt};
  }
  return std::nullopt;
}

void Groups::convene(Tick tick, Ballot ballot, std::optional<RobotId> stranger, Effects& effects) {
  std::map<RobotId, MemberReport> reports;
  std::vector<RobotId> called;
  bool regrouped = false;
  const auto hear = [&](RobotId id) {
    const FleetView::Robot* robot = fleet_.find(id);
    if (robot == nullptr) return;
    std::vector<GroupMember> roster;
    if (const auto group = group_of_.find(id); group != group_of_.end()) {
      if (group->second->firm()) roster = group->second->roster();
      regrouped = true;
      disband(group->second);
    }
    reports.emplace(id, member_report_of(robot->state, *robot->report, std::move(roster)));
  };
  const auto forming = [&] {
    const std::uint64_t seed = hash_of(fleet_.find(ballot.proposer)->report->salt, tick.value);
    return FormingGroup{ballot, tick, seed, reports, called, false};
  };
  hear(ballot.proposer);
  std::vector<RobotId> more = still_to_call(forming());
  if (stranger) more.push_back(*stranger);
  for (; !more.empty(); more = still_to_call(forming())) {
    called.insert(called.end(), more.begin(), more.end());
    std::ranges::for_each(more, hear);
  }

  Verdict verdict = couple(rules_, forming());
  for (const auto& [id, report] : reports) abide(verdict, ballot, tick, fleet_.find(id)->state);
  if (!verdict.group_plan) return;
  counters::planned(*verdict.group_plan, regrouped, effects);
  const auto group = groups_.emplace(groups_.end(), std::move(*verdict.group_plan));
  for (const GroupMember& member : group->roster()) group_of_[member.robot] = group;
}

void Groups::disband(Group group) {
  for (const GroupMember& member : group->roster()) group_of_.erase(member.robot);
  groups_.erase(group);
}

void Groups::pin_members() {
  for (const PlanExecution& group : groups_) {
    // A group that has only just been planned takes its strangers in with the next tick.
    const bool held_up = motion_in(group).has_value();
    for (std::uint32_t member = 0; member < group.roster().size(); ++member) {
      FleetView::Robot* robot = fleet_.find(group.roster()[member].robot);
      if (robot == nullptr) continue;
      const Cell here = robot->report->cell;
      robot->state.pin(held_up || !group.expects(member, here) ? Path(here)
                                                               : group.path(member, here, rules_.horizon));
      robot->excused = true;
    }
  }
}

}  // namespace fleetpact::discof::central
