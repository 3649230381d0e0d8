#include "protocol/methods/discof/group/joint_step.hpp"

#include <algorithm>
#include <array>
#include <tuple>

namespace fleetpact::discof {
namespace {

constexpr Vertex kUndecided{-1, -1};
/// How far the swap rule looks along a corridor.
constexpr int kCorridorSight = 256;

}  // namespace

bool closes_cycle(const Positions& now, const Positions& next, int member, Vertex to) {
  if (to == now[member]) return false;
  for (int ahead = member_on(now, to); ahead != kNoMember; ahead = member_on(now, next[ahead])) {
    if (ahead == member) return true;
    if (next[ahead] == now[ahead]) break;
  }
  return false;
}

JointStep::JointStep(JointSpace& space, const Positions& now, std::span<const Turn> turns, Random& random)
    : space_(space), now_(now), turns_(turns), random_(random), next_(now), follows_(now.size(), kNoMember) {
  for (const Turn& turn : turns) {
    next_[turn.member] = kUndecided;
    follows_[turn.member] = turn.follows;
  }
}

bool JointStep::decided(int member) const { return next_[member] != kUndecided; }

std::optional<Positions> JointStep::choose(std::span<const Vertex> fixed) {
  for (std::size_t at = 0; at < fixed.size(); ++at) {
    const int member = turns_[at].member;
    if (member_on(next_, fixed[at]) != kNoMember) return std::nullopt;
    if (closes_cycle(now_, next_, member, fixed[at])) {
      refused_rotation_ = next_[member_on(now_, fixed[at])] != now_[member];
      return std::nullopt;
    }
    next_[member] = fixed[at];
  }
  for (const Turn& turn : turns_) {
    if (!decided(turn.member) && !inherit(turn.member, kNoMember)) return std::nullopt;
  }
  return next_;
}

bool JointStep::inherit(int member, int pusher) {
  FewVertices cells = ranked_cells(member, pusher);
  const int partner = swap_partner(member, cells[0]);
  if (partner != kNoMember) std::ranges::reverse(cells);
  for (const Vertex cell : cells) {
    if (member_on(next_, cell) != kNoMember || closes_cycle(now_, next_, member, cell)) continue;
    next_[member] = cell;
    const int occupant = member_on(now_, cell);
    if (occupant != kNoMember && !decided(occupant) && !inherit(occupant, member)) {
      next_[member] = kUndecided;
      continue;
    }
    const Vertex left = now_[member];
    if (cell == cells[0] && partner != kNoMember && !decided(partner) &&
        member_on(next_, left) == kNoMember && !closes_cycle(now_, next_, partner, left) &&
        std::ranges::count(space_.exits(now_[partner]), left) > 0) {
      next_[partner] = left;
    }
    return true;
  }
  next_[member] = now_[member];
  return false;
}

// One that others depend on must end in range of its leader. Any other may stay, but if it moves it
// must end in range of somebody.
bool JointStep::keeps_up(int member, Vertex cell) {
  if (!space_.needs_contact() || member == turns_.front().member) return true;
  if (follows_[member] == kNoMember && cell == now_[member]) return true;
  for (const Turn& turn : turns_) {
    if (turn.member == member) break;
    const bool anchored = turn.follows != kNoMember || turn.member == turns_.front().member;
    if (anchored && decided(turn.member) && space_.in_range(cell, next_[turn.member])) return true;
  }
  return false;
}

FewVertices JointStep::ranked_cells(int member, int pusher) {
  FewVertices cells = space_.exits(now_[member]);
  cells.push_back(now_[member]);
  using Rank = std::tuple<bool, int, bool, bool, bool, std::uint64_t>;
  std::array<std::pair<Rank, Vertex>, FewVertices::kMost> ranked;
  for (std::size_t at = 0; at < cells.size(); ++at) {
    const Vertex cell = cells[at];
    const bool strays = pusher == kNoMember && !keeps_up(member, cell);
    const bool in_the_way =
        pusher != kNoMember && space_.distance(pusher, cell) < space_.distance(pusher, now_[member]);
    const Rank rank{strays,     space_.distance(member, cell),      cell != now_[member],
                    in_the_way, member_on(now_, cell) != kNoMember, random_.next()};
    std::size_t slot = at;
    for (; slot > 0 && rank < ranked[slot - 1].first; --slot) ranked[slot] = ranked[slot - 1];
    ranked[slot] = {rank, cell};
  }
  for (std::size_t at = 0; at < cells.size(); ++at) cells[at] = ranked[at].second;
  return cells;
}

// The member that has to get past this one, which then backs away to a junction and draws it along.
int JointStep::swap_partner(int member, Vertex wanted) const {
  const Vertex here = now_[member];
  if (wanted == here) return kNoMember;
  const int ahead = member_on(now_, wanted);
  if (ahead != kNoMember && !decided(ahead) && swap_required(member, ahead, here, wanted) &&
      swap_possible(wanted, here)) {
    return ahead;
  }
  for (const Vertex cell : space_.graph().neighbours(here)) {
    const int behind = member_on(now_, cell);
    if (behind == kNoMember || cell == wanted) continue;
    if (swap_required(behind, member, here, wanted) && swap_possible(wanted, here)) return behind;
  }
  return kNoMember;
}

// The exits of `cell` other than `from`, and other than a bay with its owner in it.
FewVertices JointStep::ways_on(Vertex from, Vertex cell) const {
  FewVertices ways;
  for (const Vertex next : space_.exits(cell)) {
    const int occupant = member_on(now_, next);
    const bool parked = occupant != kNoMember && space_.has_goal(occupant) &&
                        space_.distance(occupant, next) == 0 && space_.exits(next).size() == 1;
    if (next != from && !parked) ways.push_back(next);
  }
  return ways;
}

bool JointStep::swap_required(int pusher, int pushed, Vertex behind, Vertex ahead) const {
  if (!space_.has_goal(pusher)) return false;
  const auto presses_on = [&] { return space_.distance(pusher, ahead) < space_.distance(pusher, behind); };
  for (int seen = 0; presses_on(); ++seen) {
    const FewVertices ways = ways_on(behind, ahead);
    if (ways.size() > 1 || seen == kCorridorSight) return false;
    if (ways.empty()) break;
    behind = std::exchange(ahead, ways[0]);
  }
  if (!space_.has_goal(pushed)) return presses_on();
  return space_.distance(pushed, behind) < space_.distance(pushed, ahead) &&
         (space_.distance(pusher, behind) == 0 || presses_on());
}

bool JointStep::swap_possible(Vertex behind, Vertex ahead) const {
  const Vertex origin = behind;
  for (int seen = 0; seen < kCorridorSight && ahead != origin; ++seen) {
    const FewVertices ways = ways_on(behind, ahead);
    if (ways.size() != 1) return !ways.empty();
    behind = std::exchange(ahead, ways[0]);
  }
  return false;
}

}  // namespace fleetpact::discof
