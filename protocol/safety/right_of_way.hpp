// Who owns a vacant cell of a grid, by sensing alone. All the robots next to a cell sense each other, as λ ≥
// 2, so they put themselves in the same order without a word.
#pragma once

#include <cassert>
#include <span>

#include "protocol/safety/sighting.hpp"

namespace fleetpact {

/// The place in that order of a robot next to `cell`. No two have the same, and the least comes first.
///
/// It favours those that are likely to want the cell, since a turn that goes unused is lost unless word gets
/// through within the tick: first a robot that drives straight at it, then other moving ones, those that
/// stand, and last the one that has just left it. Within each kind, and in one of 16 ticks among all, the
/// order of the sides turns with the tick. So every robot's turn comes.
inline int place_in_line(const Sighting& body, Cell cell, Tick tick) {
  assert(manhattan(body.cell, cell) == 1 && tick.value >= 0);
  constexpr int kSides = kDirections.size();
  constexpr int kFairTicks = 16;
  const auto side = static_cast<int>(std::ranges::find(kDirections, body.cell - cell) - kDirections.begin());
  const bool is_fair = tick.value % kFairTicks == kFairTicks - 1;
  const int turn =
      (side + kSides - static_cast<int>((is_fair ? tick.value / kFairTicks : tick.value) % kSides)) % kSides;
  const Cell from = body.came_from();
  int kind = body.cell - from == cell - body.cell ? 0 : 1;
  if (from == body.cell) kind = 2;
  if (from == cell) kind = 3;
  return is_fair ? turn : (kind * kSides) + turn;
}

/// The first in line for `cell` among `self` and those of `bodies` that `counts` holds for. Null if there is
/// none.
inline const Sighting* first_in_line(Cell cell, Tick tick, const Sighting& self,
                                     std::span<const Sighting> bodies, auto counts) {
  const Sighting* first = counts(self) ? &self : nullptr;
  for (const Sighting& body : bodies) {
    if (manhattan(body.cell, cell) != 1 || !counts(body)) continue;
    if (first == nullptr || place_in_line(body, cell, tick) < place_in_line(*first, cell, tick))
      first = &body;
  }
  return first;
}

}  // namespace fleetpact
