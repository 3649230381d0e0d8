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
std::vector<Seat> within_reach(const Grid& grid, const Muster& present, std::optional<int> range) {
  std::vector<Seat> seats = present.seats;
  std::erase_if(seats,
                [&](const Seat& seat) { return !grid.connected(seat.cell, present.seats.front().cell); });
  if (!range) return seats;
  std::vector<Cell> cells(seats.size());
  std::ranges::transform(seats, cells.begin(), &Seat::cell);
  std::vector<Seat> closure;
  for (const std::size_t at : outer_closure(grid, cells, 0, *range)) closure.push_back(seats[at]);
  return closure;
}

/// The first `present` of `seats` are those who answered.
std::vector<Member> members_of(const Grid& grid, const std::vector<Seat>& seats, std::size_t present) {
  const auto has_goal = [&](const Seat& seat) {
    return seat.goal && grid.connected(seat.cell, seat.goal->cell);
  };
  const auto toucher = std::ranges::find_if(seats, [&](const Seat& seat) {
    return has_goal(seat) && !seat.goal->hold && seat.goal->cell != seat.cell;
  });
  std::vector<Member> members;
  std::unordered_set<Cell> goals;
  for (const Seat& seat : seats) {
    const bool served = toucher == seats.end() ? has_goal(seat) && seat.goal->hold : &seat == &*toucher;
    Member member{.start = seat.cell, .goal = std::nullopt, .finished = members.size() >= present};
    if (served && seat.goal && goals.insert(seat.goal->cell).second) member.goal = seat.goal->cell;
    members.push_back(member);
  }
  return members;
}

std::pair<Resort, Solution> solve(const Rules& rules, const GroupProblem& problem) {
  if (!rules.push_and_pull_only) {
    Solution solution = joint_search(problem, {});
    if (solution.kind != Solution::Kind::gave_up) return {Resort::search, std::move(solution)};
  }
  return {Resort::push_and_pull, push_and_pull(problem, {.budget = kPushBudget})};
}

Outlook without_plan(const Hearing& hearing, const Muster& present, std::span<const Seat> seats,
                     RobotId quitter, bool proved) {
  Outlook outlook{Outlook::Kind::stuck, hearing.tick, "", {}};
  if (!present.walls.empty()) {
    outlook.reason = "its group finds no plan round robots that do not answer";
    for (const auto& [robot, dossier] : hearing.dossiers)
      outlook.as_of = std::min(outlook.as_of, dossier.silent_as_of.value_or(hearing.tick));
  } else if (proved) {
    outlook.kind = Outlook::Kind::unsolvable;
    outlook.reason = "no order of moves lets it pass the robots that it waits for";
  } else {
    outlook.reason = "its group finds no way for it to pass the robots that it waits for";
  }
  for (const Sighting& wall : present.walls) outlook.involved.push_back(wall.robot);
  for (const Seat& seat : seats) {
    if (seat.robot != quitter) outlook.involved.push_back(seat.robot);
  }
  return outlook;
}

}  // namespace

Verdict plan_to_goals(const Rules& rules, const Hearing& hearing, const Muster& present) {
  const std::optional<Grid> walled =
      present.walls.empty() ? std::nullopt : std::optional(rules.grid().without(cells_of(present.walls)));
  const Grid& grid = walled ? *walled : rules.grid();
  const std::optional<int> range = hearing.by_radio ? std::optional(rules.range) : std::nullopt;

  std::vector<Seat> seats = within_reach(grid, present, range);
  const std::size_t answered = seats.size();
  for (const Seat& seat : present.finished) {
    if (grid.connected(seat.cell, seats.front().cell)) seats.push_back(seat);
  }
  const GroupProblem problem{grid, members_of(grid, seats, answered), range, hearing.seed};

  RobotId quitter = seats.front().robot;
  bool proved = false;
  if (const auto first = std::ranges::find_if(problem.members, off_goal); first != problem.members.end()) {
    auto [resort, solution] = solve(rules, problem);
    if (solution.kind == Solution::Kind::solved) {
      return {.charter = Charter{hearing.ballot, resort, std::move(seats), std::move(solution.plan)}};
    }
    quitter = seats[static_cast<std::size_t>(first - problem.members.begin())].robot;
    proved = solution.kind == Solution::Kind::unsolvable;
  } else if (const Seat& proposer = seats.front(); !proposer.goal || proposer.goal->cell == proposer.cell) {
    return {};
  }
  return {.quitter = quitter, .outlook = without_plan(hearing, present, seats, quitter, proved)};
}

}  // namespace fleetpact::discof
