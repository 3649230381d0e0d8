#include "protocol/methods/discof/coupling/firm_plan.hpp"

#include <algorithm>
#include <unordered_set>

#include "protocol/methods/discof/closure.hpp"
#include "protocol/methods/discof/group/joint_search.hpp"
#include "protocol/methods/discof/group/push_and_pull.hpp"

namespace fleetpact::discof {
namespace {

/// A few seconds of work, during which the whole fleet waits in lockstep.
constexpr std::uint64_t kPushBudget = 200'000'000;

bool off_goal(const Member& member) { return member.goal && *member.goal != member.start; }

/// Those who answered, less any that silent bodies cut off from the proposer.
std::vector<GroupMember> within_reach(const Grid& grid, const GroupCandidates& present,
                                      std::optional<int> range) {
  std::vector<GroupMember> members = present.members;
  std::erase_if(members, [&](const GroupMember& member) {
    return !grid.connected(member.cell, present.members.front().cell);
  });
  if (!range) return members;
  std::vector<Cell> cells(members.size());
  std::ranges::transform(members, cells.begin(), &GroupMember::cell);
  std::vector<GroupMember> closure;
  for (const std::size_t at : outer_closure(grid, cells, 0, *range)) closure.push_back(members[at]);
  return closure;
}

/// The first `present` of `members` are those who answered.
std::vector<Member> members_of(const Grid& grid, const std::vector<GroupMember>& members,
                               std::size_t present) {
  const auto has_goal = [&](const GroupMember& member) {
    return member.goal && grid.connected(member.cell, member.goal->cell);
  };
  const auto toucher = std::ranges::find_if(members, [&](const GroupMember& member) {
    return has_goal(member) && !member.goal->hold && member.goal->cell != member.cell;
  });
  std::vector<Member> planned;
  std::unordered_set<Cell> goals;
  for (const GroupMember& member : members) {
    const bool served =
        toucher == members.end() ? has_goal(member) && member.goal->hold : &member == &*toucher;
    planned.push_back({.start = member.cell, .goal = std::nullopt, .finished = planned.size() >= present});
    if (served && member.goal && goals.insert(member.goal->cell).second)
      planned.back().goal = member.goal->cell;
  }
  return planned;
}

std::pair<Resort, Solution> solve(const Rules& rules, const GroupProblem& problem) {
  if (!rules.push_and_pull_only) {
    Solution solution = joint_search(problem, {});
    if (solution.kind != Solution::Kind::gave_up) return {Resort::search, std::move(solution)};
  }
  return {Resort::push_and_pull, push_and_pull(problem, {.budget = kPushBudget})};
}

Outlook without_plan(const FormingGroup& forming, const GroupCandidates& present,
                     std::span<const GroupMember> members, RobotId quitter, bool proved) {
  Outlook outlook{Outlook::Kind::stuck, forming.tick, "", {}};
  if (!present.walls.empty()) {
    outlook.reason = "its group finds no plan round robots that do not answer";
    for (const auto& [robot, report] : forming.reports)
      outlook.as_of = std::min(outlook.as_of, report.silent_as_of.value_or(forming.tick));
  } else if (proved) {
    outlook.kind = Outlook::Kind::unsolvable;
    outlook.reason = "no order of moves lets it pass the robots that it waits for";
  } else {
    outlook.reason = "its group finds no way for it to pass the robots that it waits for";
  }
  for (const Sighting& wall : present.walls) outlook.involved.push_back(wall.robot);
  for (const GroupMember& member : members) {
    if (member.robot != quitter) outlook.involved.push_back(member.robot);
  }
  return outlook;
}

}  // namespace

Verdict plan_to_goals(const Rules& rules, const FormingGroup& forming, const GroupCandidates& present) {
  const std::optional<Grid> walled =
      present.walls.empty() ? std::nullopt : std::optional(rules.grid().without(cells_of(present.walls)));
  const Grid& grid = walled ? *walled : rules.grid();
  const std::optional<int> range = forming.by_radio ? std::optional(rules.range) : std::nullopt;

  std::vector<GroupMember> members = within_reach(grid, present, range);
  const std::size_t answered = members.size();
  for (const GroupMember& member : present.finished) {
    if (grid.connected(member.cell, members.front().cell)) members.push_back(member);
  }
  const GroupProblem problem{grid, members_of(grid, members, answered), range, forming.seed};

  RobotId quitter = members.front().robot;
  bool proved = false;
  if (const auto first = std::ranges::find_if(problem.members, off_goal); first != problem.members.end()) {
    auto [resort, solution] = solve(rules, problem);
    if (solution.kind == Solution::Kind::solved) {
      return {.group_plan = GroupPlan{forming.ballot, resort, std::move(members), std::move(solution.plan)}};
    }
    quitter = members[static_cast<std::size_t>(first - problem.members.begin())].robot;
    proved = solution.kind == Solution::Kind::unsolvable;
  } else if (const GroupMember& proposer = members.front();
             !proposer.goal || proposer.goal->cell == proposer.cell) {
    return {};
  }
  return {.quitter = quitter, .outlook = without_plan(forming, present, members, quitter, proved)};
}

}  // namespace fleetpact::discof
