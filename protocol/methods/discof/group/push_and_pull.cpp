#include "protocol/methods/discof/group/push_and_pull.hpp"

#include <algorithm>
#include <limits>

#include "geometry/graph/steps_to.hpp"
#include "protocol/methods/discof/group/push/audit.hpp"
#include "protocol/methods/discof/group/push/placer.hpp"
#include "protocol/methods/discof/group/push/rotate.hpp"
#include "protocol/methods/discof/group/push/shorten.hpp"

namespace fleetpact::discof {
namespace {

using Kind = Solution::Kind;

constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();

bool is_goal_cut_off(const GroupProblem& problem) {
  return std::ranges::any_of(problem.members, [&](const Member& member) {
    return member.goal && !problem.graph.connected(member.start, *member.goal);
  });
}

bool is_in_one_component(const GroupProblem& problem) {
  return std::ranges::all_of(problem.members, [&](const Member& member) {
    return problem.graph.connected(member.start, problem.members.front().start);
  });
}

void place_all(push::Board& board, std::optional<int> range) {
  // Pull needs λ ≥ 2. With less, the audit lists the steps that break contact.
  if (range) range = std::clamp(*range, 2, kUnreachable);
  push::Pull pull(board, range);
  pull.gather();
  if (board.first_astray() == push::kNobody) return;
  if (const push::Path cycle = push::single_cycle(board.graph(), board.at(0)); !cycle.empty()) {
    if (!push::keeps_cyclic_order(board, cycle) || std::ssize(cycle) == board.size() ||
        !push::rotate(board, pull, cycle))
      throw push::GiveUp{};
  }
  push::Placer(board, pull).run();
}

}  // namespace

Solution push_and_pull(const GroupProblem& problem, const PushLimits& limits) {
  if (is_goal_cut_off(problem)) return {Kind::unsolvable, {}};
  if (!problem.graph.is_two_way() || !is_in_one_component(problem)) return {Kind::gave_up, {}};
  push::Board board(problem, limits);
  try {
    if (board.first_astray() != push::kNobody) place_all(board, problem.range);
  } catch (const push::GiveUp&) {
    return {proved_unsolvable(problem) ? Kind::unsolvable : Kind::gave_up, {}};
  }
  // Radio passes over closed cells.
  board.set_reach(push::Access::cut);
  const push::History history = push::shorten(problem, board);
  // The last audit costs about as much as Pull did, and is no reason to drop a plan.
  board.set_budget(kUnlimited);
  return {Kind::solved, push::Audit(problem, board).plan_of(history)};
}

bool proved_unsolvable(const GroupProblem& problem) {
  if (is_goal_cut_off(problem)) return true;
  if (problem.members.empty() || !problem.graph.is_two_way() || !is_in_one_component(problem)) return false;
  push::Board board(problem, {.budget = kUnlimited});
  const push::Path cycle = push::single_cycle(problem.graph, board.at(0));
  if (!cycle.empty()) return !push::keeps_cyclic_order(board, cycle);
  const push::Subproblems subproblems(board, board.at(0));
  // Our plans never turn a full cycle at once, but the world allows it, so a proof has to as well.
  return !subproblems.can_finish() && !subproblems.can_fill_cycle();
}

}  // namespace fleetpact::discof
