// The search for one robot's part of Q (section 3.4), in space and time.
#pragma once

#include <cstdint>

#include "protocol/methods/discof/cost_to_go.hpp"
#include "protocol/methods/discof/intent.hpp"
#include "protocol/methods/discof/rules.hpp"

namespace fleetpact::discof {

/// What a robot is trying to do.
struct Aim {
  const CostToGo* way = nullptr;  ///< Null for a robot with nowhere to be.
  std::uint64_t salt = 0;         ///< Breaks ties between equally good steps.
  bool is_passing = false;        ///< As in Intent.

  int from(Cell cell) const { return way == nullptr ? 0 : way->from(cell); }
  /// Whether a robot alone could take this step.
  bool is_best(Cell here, Cell next) const {
    return way != nullptr && here != next && way->from(next) + way->price(here, next) == way->from(here);
  }
};

/// Where a robot that was alone would step: `here` if it has nowhere to go.
Cell best_step(const Rules& rules, const Aim& aim, Cell here);

/// Replaces the steps after `step` with a shortest way to the goal: the paper's Q + P(S(Q), G).
void continue_to_goal(const Rules& rules, const Aim& aim, Path& path, int step);

/// The best path from `start` whose first step is one of `first_steps`, which must not be empty.
///
/// It is a best-first search, so the length θ of the detour grows a step at a time, and only as far as
/// the conflicts demand, up to β. A path pays for its length and for each conflict with `others`. That
/// makes equation 3 a price rather than a condition: a conflict that is cheaper to keep is left for the
/// other robot to avoid. With `leaves_gaps` it also pays for following closely.
Path search_window(const Rules& rules, const Aim& aim, Cell start, const FewCells& first_steps, View others,
                   bool leaves_gaps = false);

}  // namespace fleetpact::discof
