#include "protocol/methods/discof/lane.hpp"

#include <algorithm>

namespace fleetpact::discof {
namespace {

/// Two neighbouring cells of a lane, in the direction of travel.
struct Link {
  Cell back;
  Cell front;
};

/// Where a robot on link.front can go on to. A nook in which a robot rests on its goal is no way on.
FewCells ways_on(const Grid& grid, Link link, View others) {
  FewCells ways;
  for (const Cell next : grid.neighbours(link.front)) {
    if (next == link.back) continue;
    const auto rests_there = [&](const Intent* other) {
      return other->path.now() == next && other->goal == next;
    };
    if (grid.neighbours(next).size() > 1 || std::ranges::none_of(others, rests_there)) ways.push_back(next);
  }
  return ways;
}

bool leads_to_junction(const Grid& grid, Link link, View others) {
  for (const Cell origin = link.back; link.front != origin;) {
    const FewCells ways = ways_on(grid, link, others);
    if (ways.size() != 1) return ways.size() > 1;
    link = {link.front, ways[0]};
  }
  return false;
}

/// Whether the pusher's goal lies in the lane, and the pushed robot would then have to come back past it.
bool pushing_fails(const Grid& grid, const Intent& pusher, const Intent& pushed, Link link, View others) {
  bool comes_back = pushed.goal && pushed.lean == link.back;
  for (const Cell origin = link.back; link.front != origin;) {
    const FewCells ways = ways_on(grid, link, others);
    if (ways.size() > 1) return false;
    comes_back = comes_back || pushed.goal == link.front;
    if (ways.empty()) return pusher.goal == link.front;
    // One that only has to touch its goal gives way in its turn, once it has.
    if (pusher.goal == link.front && !pusher.is_passing) return comes_back;
    link = {link.front, ways[0]};
  }
  return false;
}

}  // namespace

bool leaves_dead_end(const Grid& grid, Cell here, Cell ahead) {
  if (here == ahead) return false;
  for (Link link{ahead, here}; link.front != ahead;) {
    const FewCells ways = ways_on(grid, link, {});
    if (ways.size() != 1) return ways.empty();
    link = {link.front, ways[0]};
  }
  return false;
}

const Intent* must_let_past(const Grid& grid, const Intent& mine, Cell ahead, View others) {
  const Cell here = mine.path.now();

  if (ways_on(grid, {here, ahead}, others).size() > 1) return nullptr;
  const Intent* found = nullptr;
  for (const Intent* other : others) {
    const Cell there = other->path.now();
    if (manhattan(there, here) != 1 || other->ballot.priority >= kCoupled) continue;
    if (there == ahead) {
      if (pushing_fails(grid, mine, *other, {here, ahead}, others)) found = other;
    } else if (found == nullptr && other->goal && other->lean == here) {
      if (pushing_fails(grid, *other, mine, {here, ahead}, others)) found = other;
    }
  }
  return found != nullptr && leads_to_junction(grid, {ahead, here}, others) ? found : nullptr;
}

}  // namespace fleetpact::discof
