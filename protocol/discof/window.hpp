// The search for one robot's part of Q (section 3.4), in space and time.
#pragma once

#include <cstdint>

#include "geometry/distance_field.hpp"
#include "protocol/discof/intent.hpp"
#include "protocol/discof/rules.hpp"

namespace fleetpact::discof {

/// What a robot is trying to do.
struct Aim {
  const DistanceField* distance = nullptr;  ///< C(·, G). Null for a robot with nowhere to be.
  std::uint64_t salt = 0;                   ///< Breaks ties between equally good steps.

  int from(Cell cell) const { return distance == nullptr ? 0 : (*distance)(cell); }
};

/// Replaces the steps after `step` with a shortest way to the goal: the paper's Q + P(S(Q), G).
void continue_to_goal(const Rules& rules, const Aim& aim, Path& path, int step);

/// The best path from `start` whose first step is one of `first_steps`, which must not be empty.
///
/// It is a best-first search, so the length θ of the detour grows a step at a time, and only as far as
/// the conflicts demand, up to β. A path pays for its length and for each conflict with `others`. That
/// makes equation 3 a price rather than a condition: a conflict that is cheaper to keep is left for the
/// other robot to avoid.
Path search_window(const Rules& rules, const Aim& aim, Cell start, const FewCells& first_steps, View others);

}  // namespace fleetpact::discof
