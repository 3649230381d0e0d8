#include "protocol/discof/group/push_and_pull.hpp"

#include <algorithm>
#include <limits>

#include "geometry/distance_field.hpp"
#include "protocol/discof/group/push/audit.hpp"
#include "protocol/discof/group/push/placer.hpp"
#include "protocol/discof/group/push/rotate.hpp"
#include "protocol/discof/group/push/shorten.hpp"

namespace fleetpact::discof {
namespace {

using Kind = Solution::Kind;

/// The answer, if it takes no look at the map beyond its components.
std::optional<Kind> at_a_glance(const GroupProblem& problem) {
  const auto any = [&](auto&& is) { return std::ranges::any_of(problem.members, is); };
  const Grid& grid = problem.grid;
  if (any([&](const Member& member) { return member.goal && !grid.connected(member.start, *member.goal); }))
    return Kind::unsolvable;
  if (!any([](const Member& member) { return member.goal && member.goal != member.start; }))
    return Kind::solved;
  if (any([&](const Member& member) { return !grid.connected(member.start, problem.members.front().start); }))
    return Kind::gave_up;
  return std::nullopt;
}

/// Our plans never turn a full cycle at once, but the world allows it, so a proof has to as well.
Kind failure(const push::Subproblems& subproblems) {
  return subproblems.can_fill_cycle() ? Kind::gave_up : Kind::unsolvable;
}

Kind solve(push::Board& board, std::optional<int> range) {
  // Pull needs λ ≥ 2. With less, the audit lists the steps that break contact.
  if (range) range = std::clamp(*range, 2, kUnreachable);
  push::Pull pull(board, range);
  pull.gather();
  const push::Path cycle = push::single_cycle(board.grid(), board.at(0));
  if (!cycle.empty()) {
    if (!push::keeps_cyclic_order(board, cycle)) return Kind::unsolvable;
    if (std::ssize(cycle) == board.size() || !push::rotate(board, pull, cycle)) return Kind::gave_up;
    if (board.first_astray() == push::kNobody) return Kind::solved;
  }
  const push::Subproblems subproblems(board, board.at(board.first_astray()));
  if (!subproblems.can_finish()) return failure(subproblems);
  return push::Placer(board, pull, subproblems).run() ? Kind::solved : Kind::gave_up;
}

}  // namespace

Solution push_and_pull(const GroupProblem& problem, const PushLimits& limits) {
  push::History history;
  if (const std::optional<Kind> kind = at_a_glance(problem)) {
    if (kind != Kind::solved) return {*kind, {}};
  } else {
    try {
      push::Board board(problem, limits);
      if (const Kind found = solve(board, problem.range); found != Kind::solved) return {found, {}};
      history = push::shorten(problem, board.history());
    } catch (const push::OverLimit&) {
      return {Kind::gave_up, {}};
    }
  }
  return {Kind::solved, push::Audit(problem).plan_of(history)};
}

bool proved_unsolvable(const GroupProblem& problem) {
  if (const std::optional<Kind> kind = at_a_glance(problem)) return kind == Kind::unsolvable;
  push::Board board(problem, {.budget = std::numeric_limits<std::uint64_t>::max()});
  const push::Path cycle = push::single_cycle(problem.grid, board.at(0));
  if (!cycle.empty()) return !push::keeps_cyclic_order(board, cycle);
  const push::Subproblems subproblems(board, board.at(0));
  return !subproblems.can_finish() && failure(subproblems) == Kind::unsolvable;
}

}  // namespace fleetpact::discof
