#include "protocol/methods/discof/group/joint_search.hpp"

#include <algorithm>
#include <numeric>
#include <ranges>
#include <unordered_map>

#include "protocol/methods/discof/group/joint_step.hpp"

namespace fleetpact::discof {
namespace {

/// After a first plan, this many more searches with other priorities look for a cheaper one.
constexpr int kRetries = 12;
/// How many steps ahead a plan is searched for a short cut.
constexpr std::size_t kShortCutSight = 48;

using Route = std::vector<Positions>;

struct PositionsHash {
  std::size_t operator()(const Positions& positions) const {
    std::uint64_t hash = 0;
    for (const Vertex cell : positions) hash = scramble(hash ^ std::hash<Vertex>{}(cell));
    return hash;
  }
};

/// The step itself, and every member that is kept from its goal by it.
std::int64_t step_cost(const JointSpace& space, const Positions& from, const Positions& to) {
  std::int64_t cost = 1;
  for (int member = 0; member < space.size(); ++member) {
    if (from[member] != to[member] || space.distance(member, to[member]) > 0) ++cost;
  }
  return cost;
}

/// An escape is also charged for the way that it leaves to go.
std::int64_t route_cost(const JointSpace& space, const Route& route) {
  std::int64_t cost = 0;
  for (std::size_t at = 1; at < route.size(); ++at) cost += step_cost(space, route[at - 1], route[at]);
  for (int member = 0; member < space.size(); ++member) cost += space.distance(member, route.back()[member]);
  return cost;
}

/// One depth-first search. A node gives one successor at each visit, under ever more constraints.
class Search {
 public:
  Search(JointSpace& space, std::vector<int> ranking, std::uint64_t seed)
      : space_(space), ranking_(std::move(ranking)), random_(seed) {}

  /// Takes its work from `budget`. Empty if it finds nothing.
  Route run(std::uint64_t& budget) {
    const Positions starts = space_.starts();
    reach(starts, nullptr);
    const auto price = static_cast<std::uint64_t>(space_.size());
    while (!open_.empty()) {
      Node& node = *open_.back();
      if (space_.is_goal(*node.positions)) return route_to(node);
      if (budget < price) return {};
      budget -= price;
      expand(node);
    }
    return {};
  }

  bool saw_everything() const { return open_.empty() && !hidden_; }

 private:
  struct Node {
    const Positions* positions = nullptr;
    const Node* parent = nullptr;
    std::int64_t cost = 0;
    std::vector<int> waited;  ///< Steps since each member was last within its bound.
    std::vector<Turn> turns;
    /// LaCAM's tree of constraints, walked breadth first as a counter: the choice of each fixed member.
    std::vector<std::uint8_t> choices;
    std::uint8_t shift = 0;  ///< Where each member's choices begin.
    bool exhausted = false;
  };

  void expand(Node& node) {
    if (node.exhausted) {
      open_.pop_back();
      return;
    }
    const std::vector<Vertex> fixed = next_constraint(node);
    JointStep step(space_, *node.positions, node.turns, random_);
    const std::optional<Positions> next = step.choose(fixed);
    hidden_ = hidden_ || step.refused_rotation();
    if (next && *next != *node.positions) reach(*next, &node);
  }

  std::vector<Vertex> next_constraint(Node& node) const {
    std::vector<Vertex> fixed;
    bool carry = true;
    for (std::size_t at = 0; at < node.choices.size(); ++at) {
      const Vertex here = (*node.positions)[node.turns[at].member];
      FewVertices cells = space_.exits(here);
      cells.push_back(here);
      std::uint8_t& choice = node.choices[at];
      fixed.push_back(cells[(choice + node.shift) % cells.size()]);
      if (carry) choice = (choice + 1) % cells.size();
      carry = carry && choice == 0;
    }
    if (carry) {
      node.exhausted = node.choices.size() == node.turns.size();
      node.choices.push_back(0);
    }
    return fixed;
  }

  void reach(const Positions& positions, const Node* parent) {
    const Positions& before = parent != nullptr ? *parent->positions : positions;
    const std::optional<std::vector<bool>> touching = space_.in_touch(before, positions);
    hidden_ = hidden_ || !touching || std::ranges::count(*touching, false) > 0;
    if (!touching) return;
    const std::int64_t cost = parent != nullptr ? parent->cost + step_cost(space_, before, positions) : 0;
    const auto [entry, is_new] = nodes_.try_emplace(positions);
    Node& node = entry->second;
    if (is_new || cost < node.cost) {
      node.parent = parent;
      node.cost = cost;
    }
    if (is_new) {
      node.positions = &entry->first;
      node.shift = static_cast<std::uint8_t>(random_.next());
      node.waited = parent != nullptr ? parent->waited : std::vector<int>(positions.size());
      for (int member = 0; member < space_.size(); ++member) {
        node.waited[member] = space_.remaining(member, positions[member]) > 0 ? node.waited[member] + 1 : 0;
      }
      node.turns = turns_of(node, *touching);
    }
    if (!node.exhausted) open_.push_back(&node);
  }

  std::vector<Turn> turns_of(const Node& node, const std::vector<bool>& touching) {
    std::vector<Turn> turns;
    for (const int member : ranking_) {
      if (touching[member]) turns.push_back({member, kNoMember});
    }
    std::ranges::stable_sort(turns, std::greater{}, [&](Turn turn) { return node.waited[turn.member]; });
    if (space_.needs_contact()) link_turns(turns, *node.positions);
    return turns;
  }

  /// Reorders the turns so that each member is in range of an earlier one, as in algorithm 3. It
  /// follows that one if it is on its way itself, or relays for somebody who is.
  void link_turns(std::vector<Turn>& turns, const Positions& positions) {
    for (auto last = turns.begin(); last != turns.end(); ++last) {
      for (auto other = last + 1; other != turns.end(); ++other) {
        if (other->follows == kNoMember &&
            space_.in_range(positions[last->member], positions[other->member])) {
          other->follows = last->member;
        }
      }
      const auto next =
          std::find_if(last + 1, turns.end(), [](Turn turn) { return turn.follows != kNoMember; });
      if (next != turns.end()) std::rotate(last + 1, next, next + 1);
    }
    std::vector<bool> relays(positions.size());
    for (Turn& turn : std::views::reverse(turns)) {
      if (!relays[turn.member] && space_.remaining(turn.member, positions[turn.member]) == 0) {
        turn.follows = kNoMember;
      }
      if (turn.follows != kNoMember) relays[turn.follows] = true;
    }
  }

  static Route route_to(const Node& last) {
    Route route;
    for (const Node* node = &last; node != nullptr; node = node->parent) route.push_back(*node->positions);
    std::ranges::reverse(route);
    return route;
  }

  JointSpace& space_;
  std::vector<int> ranking_;  ///< Breaks ties in priority.
  Random random_;
  std::unordered_map<Positions, Node, PositionsHash> nodes_;
  std::vector<Node*> open_;
  bool hidden_ = false;
};

bool is_step(JointSpace& space, const Positions& from, const Positions& to) {
  for (int member = 0; member < space.size(); ++member) {
    if (space.graph().least_steps(from[member], to[member]) > 1) return false;
  }
  const std::optional<std::vector<bool>> touching = space.in_touch(from, from);
  for (int member = 0; member < space.size(); ++member) {
    if (from[member] == to[member]) continue;
    if (!touching || !(*touching)[member] || closes_cycle(from, to, member, to[member])) return false;
  }
  return space.in_touch(from, to).has_value();
}

Route with_short_cuts(JointSpace& space, const Route& route) {
  Route shorter{route.front()};
  for (std::size_t at = 0; at + 1 < route.size();) {
    std::size_t to = std::min(at + kShortCutSight, route.size() - 1);
    while (to > at + 1 && !is_step(space, route[at], route[to])) --to;
    shorter.push_back(route[to]);
    at = to;
  }
  return shorter;
}

JointPlan plan_of(JointSpace& space, const Route& route) {
  JointPlan plan;
  plan.finished_after.resize(route.front().size());
  std::vector<bool> left(route.front().size());
  for (std::size_t at = 0; at < route.size(); ++at) {
    const Positions& before = route[at == 0 ? 0 : at - 1];
    const std::vector<bool> touching =
        space.in_touch(before, route[at]).value_or(std::vector<bool>(left.size()));
    GroupStep step;
    for (std::uint32_t member = 0; member < left.size(); ++member) {
      if (!touching[member]) left[member] = true;
      if (before[member] == route[at][member]) continue;
      step.push_back({member, route[at][member]});
      if (!left[member]) plan.finished_after[member] = static_cast<std::uint32_t>(at);
    }
    if (at > 0) plan.steps.push_back(std::move(step));
  }
  return plan;
}

/// A group that must hold together serves its members one by one, so the nearest goes first.
std::vector<int> first_ranking(const JointSpace& space) {
  std::vector<int> ranking(space.size());
  std::iota(ranking.begin(), ranking.end(), 0);
  if (space.needs_contact()) {
    const Positions starts = space.starts();
    std::ranges::stable_sort(ranking, {},
                             [&](int member) { return space.remaining(member, starts[member]); });
  }
  return ranking;
}

}  // namespace

Solution joint_search(const GroupProblem& problem, const SearchLimits& limits) {
  for (const Member& member : problem.members) {
    if (member.goal && !problem.graph.connected(member.start, *member.goal))
      return {Solution::Kind::unsolvable, {}};
  }
  JointSpace space(problem, limits);
  std::vector<int> ranking = first_ranking(space);
  std::uint64_t budget = limits.budget;
  Search first(space, ranking, problem.seed);
  Route best = first.run(budget);
  if (best.empty()) {
    const bool proved = first.saw_everything() && limits.avoid.empty();
    return {proved ? Solution::Kind::unsolvable : Solution::Kind::gave_up, {}};
  }
  best = with_short_cuts(space, best);

  Random random(problem.seed);
  const std::uint64_t first_work = limits.budget - budget;
  for (int retry = 0; retry < kRetries && budget > 0; ++retry) {
    random.shuffle(ranking);
    std::uint64_t share = std::min(budget, 2 * first_work);
    budget -= share;
    Route other = Search(space, ranking, random.next()).run(share);
    budget += share;
    if (other.empty()) continue;
    other = with_short_cuts(space, other);
    if (route_cost(space, other) < route_cost(space, best)) best = std::move(other);
  }
  return {Solution::Kind::solved, plan_of(space, best)};
}

}  // namespace fleetpact::discof
