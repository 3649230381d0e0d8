#include "protocol/methods/discof/group/push/pull.hpp"

#include <algorithm>

namespace fleetpact::discof::push {

Pull::Closure Pull::start_closure(std::vector<int> seeds, int ignored) const {
  Closure closure;
  std::vector<bool> candidates = party_;
  for (const int seed : seeds) candidates[seed] = false;
  for (int member = 0; member < board_.size(); ++member) {
    if (candidates[member] && member != ignored && board_.is_in_reach(board_.at(member)))
      closure.outside.push_back(member);
  }
  std::erase_if(seeds, [&](int seed) { return !board_.is_in_reach(board_.at(seed)); });
  closure.members = std::move(seeds);
  return closure;
}

void Pull::expand(Closure& closure) {
  for (; closure.expanded < closure.members.size(); ++closure.expanded) {
    const int inside = closure.members[closure.expanded];
    const Vertex here = board_.at(inside);
    board_.spend(closure.outside.size());
    std::erase_if(closure.outside, [&](int member) {
      const std::optional<int> steps = board_.steps_between(board_.at(member), here, *range_ + 1);
      if (steps > range_) closure.stretched.emplace_back(member, inside);
      if (!steps || steps > range_) return false;
      closure.members.push_back(member);
      return true;
    });
  }
}

// Lemma 4. The party was in contact and nobody has moved more than a cell, so while anybody is outside
// the closure, one of them is just a step too far.
bool Pull::pull_one(Closure& closure) {
  std::erase_if(closure.stretched,
                [&](auto link) { return std::ranges::count(closure.outside, link.first) == 0; });
  if (closure.stretched.empty()) return false;
  const auto needed =
      std::ranges::find_if(closure.stretched, [&](auto link) { return is_needed(link.first); });
  const auto [member, inside] = needed != closure.stretched.end() ? *needed : closure.stretched.front();
  int relay = kNobody;
  for (const Vertex next : board_.exits(board_.at(member))) {
    if (!board_.steps_between(next, board_.at(inside), *range_)) continue;
    if (board_.is_vacant(next)) {
      board_.move(member, next);
      std::erase(closure.outside, member);
      closure.members.push_back(member);
      return true;
    }
    relay = board_.occupant(next);
  }
  // Whoever stands in its way is in range of both.
  closure.members.push_back(relay);
  return true;
}

void Pull::pull(std::vector<int> seeds, int ignored) {
  if (range_) {
    Closure closure = start_closure(std::move(seeds), ignored);
    const auto needed = [&](int member) { return is_needed(member); };
    expand(closure);
    while (std::ranges::any_of(closure.outside, needed) && pull_one(closure)) expand(closure);
    for (const int member : closure.outside) party_[member] = needed(member);
    for (const int member : closure.members) party_[member] = true;
  }
  board_.end_step();
}

void Pull::shift(std::span<const Vertex> chain) {
  std::vector<int> movers;
  for (std::size_t at = chain.size() - 1; at > 0; --at) {
    movers.push_back(board_.occupant(chain[at - 1]));
    board_.move(movers.back(), chain[at]);
  }
  if (!movers.empty()) pull(std::move(movers), kNobody);
}

void Pull::tighten(int member, int partner) { pull({member}, partner); }

std::optional<Vertex> Pull::approach(Vertex cell) {
  const int target = board_.occupant(cell);
  const std::optional<Vertex> nearest = board_.flood({&cell, 1}, [&](Vertex other) {
    return other != cell && in_party(board_.occupant(other)) ? Flow::stop : Flow::pass;
  });
  const Path path = nearest ? board_.trail(*nearest) : Path{};
  for (std::size_t at = 0; at + 2 < path.size(); ++at) {
    // A member that stands in the way takes over.
    if (board_.is_vacant(path[at + 1])) {
      shift(std::span(path).subspan(at, 2));
    } else {
      enlist(board_.occupant(path[at + 1]));
    }
  }
  enlist(target);
  return nearest ? std::optional(path[path.size() - 2]) : std::nullopt;
}

void Pull::gather() {
  party_ = closure_of(board_.first_astray());
  for (int member = 0; member < board_.size(); ++member) {
    if (board_.is_astray(member) && !party_[member]) approach(board_.at(member));
  }
}

std::vector<bool> Pull::closure_of(int member) {
  Closure closure = start_closure({member});
  if (range_) {
    expand(closure);
  } else {
    closure.members.insert(closure.members.end(), closure.outside.begin(), closure.outside.end());
  }
  std::vector<bool> inside(party_.size());
  for (const int other : closure.members) inside[other] = true;
  return inside;
}

bool Pull::regroup() {
  const int first = board_.first_astray();
  if (!range_ || first == kNobody) return true;
  std::vector<bool> inside = closure_of(first);
  for (int member = 0; member < board_.size(); ++member) {
    if (board_.is_astray(member) && !inside[member]) return false;
  }
  party_ = std::move(inside);
  return true;
}

void Pull::go_back(const Mark& mark) {
  board_.take_back(mark.steps);
  restore_party(mark);
}

}  // namespace fleetpact::discof::push
