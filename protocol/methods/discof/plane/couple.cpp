#include "protocol/methods/discof/plane/couple.hpp"

#include <algorithm>
#include <array>

#include "geometry/hash.hpp"
#include "protocol/methods/discof/coupling/counters.hpp"
#include "protocol/methods/discof/group/joint_search.hpp"
#include "protocol/methods/discof/group/push_and_pull.hpp"
#include "protocol/methods/discof/plane/cost_field.hpp"
#include "protocol/methods/discof/plane/places.hpp"

namespace fleetpact::discof::plane {
namespace {

constexpr int kEscapeSteps = 8;
constexpr std::size_t kDrawsOfPlaces = 9;
constexpr std::uint64_t kSearchWork = 100'000;
constexpr PushLimits kPushWorkOfAGroup{.budget = 20'000'000, .moves = 20'000};

/// Each member's goal, or the place nearest to it that it can get to, if no earlier member has that.
std::vector<Member> members_on(const Network& network, const Places& places, const Graph& graph,
                               View members) {
  std::vector<Member> planned;
  for (const Intent* member : members) {
    const Vertex start = graph.vertex(planned.size());
    std::optional<Vertex> goal;
    if (member->goal) {
      const std::shared_ptr<const CostField> field = network.field_for(*member);
      std::vector<Vertex> reached{start};
      std::vector<bool> is_reached(graph.size());
      is_reached[graph.index(start)] = true;
      for (std::size_t done = 0; done < reached.size(); ++done) {
        for (const Vertex next : graph.neighbours(reached[done])) {
          if (!is_reached[graph.index(next)]) reached.push_back(next);
          is_reached[graph.index(next)] = true;
        }
      }
      goal = std::ranges::min(reached, {},
                              [&](Vertex each) { return field->from(places.spots()[graph.index(each)]); });
      if (std::ranges::count(planned, goal, &Member::goal) > 0) goal.reset();
    }
    planned.push_back({start, goal});
  }
  return planned;
}

bool has_moves(const Solution& solution) {
  return solution.kind == Solution::Kind::solved && !solution.plan.steps.empty();
}

/// Members that are cut off from the proposer stay where they are, and the plan does not name them.
Solution by_push_and_pull(GroupProblem problem) {
  std::vector<std::uint32_t> kept;
  std::vector<Member> members;
  for (std::uint32_t at = 0; at < problem.members.size(); ++at) {
    if (!problem.graph.connected(problem.members[at].start, problem.members.front().start)) continue;
    kept.push_back(at);
    members.push_back(problem.members[at]);
  }
  problem.members = std::move(members);
  Solution solution = push_and_pull(problem, kPushWorkOfAGroup);
  for (GroupStep& step : solution.plan.steps) {
    for (Move& move : step) move.member = kept[move.member];
  }
  return solution;
}

std::size_t moves_in(const Solution& solution) {
  std::size_t moves = 0;
  for (const GroupStep& step : solution.plan.steps) moves += step.size();
  return moves;
}

/// A firm plan also takes those members to their goals that are to stay there, if it can. Of the two solvers'
/// plans it takes the shorter, since a search wanders in long lanes.
std::pair<Resort, Solution> solve(const Network& network, const Places& places, View members, int attempts,
                                  std::uint64_t seed) {
  const Graph graph = places.graph(false);
  GroupProblem problem{graph, members_on(network, places, graph, members), std::nullopt, seed};
  const Member& proposer = problem.members.front();
  if (!proposer.goal || proposer.goal == proposer.start) return {};
  const bool searches = !network.options().push_and_pull_only || !graph.is_two_way();
  // The first attempt is an escape, and so is every third, in case the goals of the others cannot all be
  // held.
  const bool is_firm = attempts % 3 > 0;
  // On one-way lanes Push and Pull is no last resort, so the search gets more work each time.
  SearchLimits limits{.budget = kSearchWork << (graph.is_two_way() ? 0 : std::min(attempts + 1, 7))};
  if (!is_firm) limits.within = {StepsTo(graph, *proposer.goal)(proposer.start) - kEscapeSteps};
  for (std::size_t at = 1; at < members.size(); ++at) {
    if (!is_firm || !members[at]->holds_goal) problem.members[at].goal.reset();
  }
  Solution searched = searches ? joint_search(problem, limits) : Solution();
  Solution pushed = by_push_and_pull({places.graph(true), problem.members, std::nullopt, seed});
  if (has_moves(pushed) && (!has_moves(searched) || moves_in(pushed) < moves_in(searched)))
    return {Resort::push_and_pull, std::move(pushed)};
  return {is_firm ? Resort::search : Resort::escape, std::move(searched)};
}

/// The moves of a step get their turns from the front of each row.
void advise_plan(std::vector<Advice>& advice, const JointPlan& plan, const Places& places, View members,
                 TurnCounter& turns) {
  std::vector<Graph::Index> at;
  while (at.size() < members.size()) at.push_back(static_cast<Graph::Index>(at.size()));
  for (GroupStep step : plan.steps) {
    while (!step.empty()) {
      const auto move = std::ranges::find_if(step, [&](const Move& each) {
        return std::ranges::count(at, static_cast<Graph::Index>(each.to.x)) == 0;
      });
      assert(move != step.end());
      const auto to = static_cast<Graph::Index>(move->to.x);
      for (const Passage& passage : places.way(std::exchange(at[move->member], to), to))
        advise(advice, members[move->member]->robot, passage, turns);
      step.erase(move);
    }
  }
}

/// Takes those members that it can to clear vertices. `everybody` points to them, and to the bystanders.
void tidy_up(const Network& network, std::span<Intent> members, View everybody, std::vector<Advice>& advice,
             TurnCounter& turns) {
  for (bool has_moved = true; std::exchange(has_moved, false);) {
    for (Intent& member : members) {
      for (const Passage& passage : way_to_clear_vertex(network, member, everybody)) {
        advise(advice, member.robot, passage, turns);
        member.passages.push_back(passage);
        has_moved = true;
      }
    }
  }
}

}  // namespace

Turn Verdict::last_turn_of(RobotId robot) const {
  const auto own = std::ranges::find(advice, robot, &Advice::robot);
  return own == advice.end() || own->passages.empty() ? 0 : own->passages.back().turn;
}

std::vector<const Intent*> candidates_for(const Network& network, const Intent& proposer, View others,
                                          int attempts) {
  std::vector<const Intent*> nearest;
  for (const Intent* other : others) {
    if (other->can_move && other->is_sensed && other->robot != proposer.robot &&
        !network.is_committed(*other))
      nearest.push_back(other);
  }
  std::ranges::sort(nearest, {}, [&](const Intent* other) {
    return std::pair(distance(other->head().at, proposer.head().at), other->robot);
  });
  const std::size_t rho = std::size_t{4} << std::min(attempts, 3);
  nearest.resize(std::min(nearest.size(), rho - 1));
  return nearest;
}

Verdict couple(const Network& network, View members, View everybody, int attempts, Tick now,
               Effects& effects) {
  std::vector<Intent> planned;
  std::vector<const Intent*> all;
  planned.reserve(members.size());
  for (const Intent* member : members) all.push_back(&planned.emplace_back(*member));
  for (const Intent* other : everybody) {
    if (other->is_sensed && find_in(members, other->robot) == nullptr) all.push_back(other);
  }
  const View group = View(all).first(members.size());
  const std::uint64_t seed = hash_of(network.setting().seed, members.front()->robot, now.value);
  TurnCounter turns(now, *members.front(), everybody);
  Verdict verdict;
  if (network.has_lanes() && attempts > 0) tidy_up(network, planned, all, verdict.advice, turns);
  // On a roadmap, close places make room for more robots, and wide ones leave more ways between them.
  constexpr std::array kSpacings{1.45, 1.0, 1.2};
  for (std::size_t draw = 0; draw < (network.has_lanes() ? 1 : kDrawsOfPlaces); ++draw) {
    const Places places(network,
                        {group, View(all).subspan(members.size()), std::size_t{200} << std::min(attempts, 4),
                         network.has_lanes() ? 1 : kSpacings[draw % kSpacings.size()],
                         draw + attempts > 0 ? std::optional(seed + draw) : std::nullopt});
    const auto [resort, solution] = solve(network, places, group, attempts, seed);
    if (!has_moves(solution)) continue;
    effects.count(counters::kGroups);
    effects.peak(counters::kLargestGroup, std::ssize(members));
    verdict.resort = resort;
    advise_plan(verdict.advice, solution.plan, places, group, turns);
    break;
  }
  return verdict;
}

}  // namespace fleetpact::discof::plane
