#include "protocol/methods/discof/coupling/candidates.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

#include "protocol/methods/discof/closure.hpp"

namespace fleetpact::discof {
namespace {

bool on_map(const Grid& grid, const GroupMember& member) {
  return grid.is_free(member.cell) && (!member.goal || grid.connected(member.cell, member.goal->cell));
}

std::vector<Sighting> walls_of(const Grid& grid, const FormingGroup& forming) {
  std::vector<Sighting> walls;
  for (const auto& [robot, report] : forming.reports) {
    for (const Sighting& body : report.silent) {
      const auto answer = forming.reports.find(body.robot);
      if (answer != forming.reports.end() && answer->second.can_move) continue;
      if (grid.is_free(body.cell) && sighting_of(body.robot, walls) == nullptr) walls.push_back(body);
    }
  }
  return walls;
}

/// Remembering them is what keeps a group from ever shrinking, and so from meeting the same robots for ever.
std::vector<GroupMember> left_behind(const Rules& rules, const FormingGroup& forming,
                                     const GroupCandidates& present) {
  std::unordered_set<Cell> accounted_for;
  for (const Sighting& wall : present.walls) accounted_for.insert(wall.cell);
  for (const GroupMember& member : present.members) {
    for (const Cell cell : local_window(rules.grid(), member.cell, rules.range)) accounted_for.insert(cell);
  }
  // A plan for a member that only has to touch its goal leaves the others wherever they are.
  const bool serves_one = std::ranges::any_of(
      present.members, [](const GroupMember& member) { return member.goal && !member.goal->hold; });
  std::map<RobotId, GroupMember> found;
  for (const auto& [robot, report] : forming.reports) {
    for (GroupMember member : report.roster) {
      const bool settled = !member.goal || (member.goal->hold && member.goal->cell == member.cell);
      if (!settled) member.goal.reset();
      if ((!settled && !serves_one) || forming.reports.contains(member.robot) ||
          !on_map(rules.grid(), member))
        continue;
      if (!found.contains(member.robot) && accounted_for.insert(member.cell).second)
        found.emplace(member.robot, member);
    }
  }
  std::vector<GroupMember> members;
  members.reserve(found.size());
  for (const auto& [robot, member] : found) members.push_back(member);
  return members;
}

}  // namespace

GroupCandidates candidates_of(const Rules& rules, const FormingGroup& forming) {
  GroupCandidates present;
  present.walls = walls_of(rules.grid(), forming);
  std::unordered_set<Cell> taken;
  for (const auto& [robot, report] : forming.reports) {
    if (report.member.robot != robot || !on_map(rules.grid(), report.member)) continue;
    if (sighting_of(robot, present.walls) != nullptr) continue;
    // A report that was delayed may be out of date.
    if (!taken.insert(report.member.cell).second) return {};
    present.members.push_back(report.member);
    for (const Sighting& body : report.bodies) {
      if (forming.reports.contains(body.robot) || sighting_of(body.robot, present.walls) != nullptr) continue;
      if (std::ranges::count(forming.called, body.robot) > 0) present.complete = false;
    }
  }
  std::erase_if(present.walls, [&](const Sighting& wall) { return taken.contains(wall.cell); });

  const Cell centre = forming.reports.at(forming.ballot.proposer).member.cell;
  std::ranges::stable_sort(present.members, {},
                           [&](const GroupMember& member) { return manhattan(member.cell, centre); });
  if (present.members.empty() || present.members.front().robot != forming.ballot.proposer) return {};
  if (forming.by_radio && is_firm(forming.ballot)) present.finished = left_behind(rules, forming, present);
  return present;
}

}  // namespace fleetpact::discof
