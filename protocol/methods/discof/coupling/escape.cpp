#include "protocol/methods/discof/coupling/escape.hpp"

#include <algorithm>

#include "protocol/methods/discof/closure.hpp"
#include "protocol/methods/discof/group/joint_search.hpp"

namespace fleetpact::discof {
namespace {

constexpr std::size_t kMostMembers = 16;
constexpr std::uint64_t kBudget = 4000;
constexpr std::size_t kMostToGoAllTheWay = 6;
constexpr std::uint64_t kBudgetAllTheWay = 20'000;
constexpr int kMostDoublings = 4;

/// The bodies that the members see and have no say over.
std::vector<Cell> bystanders(const FormingGroup& forming, const GroupCandidates& present,
                             std::span<const GroupMember> members) {
  std::vector<Cell> cells;
  const auto add = [&](const Sighting& body) {
    if (std::ranges::count(members, body.cell, &GroupMember::cell) == 0) cells.push_back(body.cell);
  };
  std::ranges::for_each(present.walls, add);
  std::ranges::for_each(forming.reports.at(forming.ballot.proposer).bodies, add);
  return cells;
}

/// For each member, the distances to its goal. Null if it has none, cannot reach it, or a nearer one has the
/// same.
using Ways = std::vector<std::shared_ptr<const StepsTo>>;

void add_way(Ways& ways, const Grid& grid, const GroupMember& member, const std::vector<Cell>& walls) {
  auto way = member.goal ? std::make_shared<const StepsTo>(grid, member.goal->cell, walls) : nullptr;
  const auto shares_goal = [&](const auto& other) { return other && other->goal() == way->goal(); };
  if (way && (std::ranges::any_of(ways, shares_goal) || (*way)(member.cell) == kUnreachable)) way = nullptr;
  ways.push_back(std::move(way));
}

std::optional<GroupPlan> try_with(const Rules& rules, const FormingGroup& forming,
                                  const GroupCandidates& present, std::vector<GroupMember> members,
                                  const Ways& ways, bool goes_all_the_way) {
  GroupProblem problem{
      rules.grid(), {}, forming.by_radio ? std::optional(rules.range) : std::nullopt, forming.seed};
  SearchLimits limits{.budget = kBudget, .avoid = bystanders(forming, present, members)};
  for (const GroupMember& member : members) {
    const std::shared_ptr<const StepsTo>& way = ways[problem.members.size()];
    problem.members.push_back({member.cell, way ? std::optional(way->goal()) : std::nullopt});
    limits.within.push_back(way ? (*way)(member.cell) : 0);
    limits.distances.push_back(way);
  }
  const MemberReport& proposer = forming.reports.at(forming.ballot.proposer);
  const int theta = 2 << std::clamp(proposer.escapes / 2, 0, kMostDoublings);
  limits.within.front() = std::max(
      0, limits.within.front() - std::clamp(proposer.contribution, 0, limits.within.front()) - theta);
  if (goes_all_the_way) {
    if (std::ranges::max(limits.within) > 2 * rules.range) return std::nullopt;
    limits.within.clear();
    limits.budget = kBudgetAllTheWay;
  }

  Solution solution = joint_search(problem, limits);
  if (solution.kind != Solution::Kind::solved || solution.plan.steps.empty()) return std::nullopt;
  return GroupPlan{forming.ballot, Resort::escape, std::move(members), std::move(solution.plan)};
}

}  // namespace

std::optional<GroupPlan> plan_escape(const Rules& rules, const FormingGroup& forming,
                                     const GroupCandidates& present) {
  std::vector<GroupMember> nearest;
  for (const Cell cell : local_window(rules.grid(), present.members.front().cell, rules.range)) {
    const auto member = std::ranges::find(present.members, cell, &GroupMember::cell);
    if (member != present.members.end() && nearest.size() < kMostMembers) nearest.push_back(*member);
  }
  const std::vector<Cell> walls = cells_of(present.walls);
  Ways ways;
  // A few robots that are all near their goals have a puzzle to solve, and a step forward may only undo
  // another's.
  if (nearest.size() <= kMostToGoAllTheWay) {
    for (const GroupMember& member : nearest) add_way(ways, rules.grid(), member, walls);
    if (auto group_plan = try_with(rules, forming, present, nearest, ways, /*goes_all_the_way=*/true))
      return group_plan;
  }
  for (std::size_t rho = 2;; rho *= 2) {
    const auto size = static_cast<std::ptrdiff_t>(std::min(rho, nearest.size()));
    while (std::ssize(ways) < size) add_way(ways, rules.grid(), nearest[ways.size()], walls);
    if (auto group_plan = try_with(rules, forming, present, {nearest.begin(), nearest.begin() + size}, ways,
                                   /*goes_all_the_way=*/false))
      return group_plan;
    if (rho >= nearest.size()) return std::nullopt;
  }
}

}  // namespace fleetpact::discof
