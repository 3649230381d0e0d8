#include "protocol/discof/lane.hpp"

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
    const bool filled_nook =
        grid.neighbours(next).size() == 1 && std::ranges::any_of(others, [&](const Intent* other) {
          return other->path.now() == next && other->goal == next;
        });
    if (next != link.back && !filled_nook) ways.push_back(next);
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

/// Whether pushing along `link`, for as long as the pusher gains by it, leaves the two in the wrong order.
bool pushing_fails(const Grid& grid, const Aim& pusher, const Aim& pushed, Link link, View others) {
  while (pusher.from(link.front) < pusher.from(link.back)) {
    const FewCells ways = ways_on(grid, link, others);
    if (ways.size() > 1) return false;
    if (ways.empty()) return pushed.distance == nullptr || pushed.from(link.back) < pushed.from(link.front);
    link = {link.front, ways[0]};
  }
  return pusher.from(link.back) == 0 && pushed.from(link.back) < pushed.from(link.front);
}

}  // namespace

const Intent* must_let_past(const Rules& rules, const Aim& aim, Cell here, Cell ahead, View others) {
  const Grid& grid = rules.grid();
  if (ways_on(grid, {here, ahead}, others).size() > 1) return nullptr;
  const Intent* found = nullptr;
  for (const Intent* other : others) {
    const Cell there = other->path.now();
    if (manhattan(there, here) != 1 || other->ballot.priority >= kCoupled) continue;
    const auto field = other->goal ? rules.distances.to(*other->goal) : nullptr;
    const Aim theirs{field.get()};
    if (there == ahead) {
      if (pushing_fails(grid, aim, theirs, {here, ahead}, others)) found = other;
    } else if (found == nullptr && theirs.from(ahead) < theirs.from(here) &&
               theirs.from(here) < theirs.from(there)) {
      if (pushing_fails(grid, theirs, aim, {here, ahead}, others)) found = other;
    }
  }
  return found != nullptr && leads_to_junction(grid, {ahead, here}, others) ? found : nullptr;
}

}  // namespace fleetpact::discof
