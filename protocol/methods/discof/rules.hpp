#pragma once

#include <memory>

#include "geometry/grid/grid.hpp"
#include "protocol/methods/discof/guidance.hpp"

namespace fleetpact::discof {

/// What the radio allows a robot's plan to count on. The defaults are a good one's.
struct RadioLimits {
  /// No robot follows another into a cell, since that needs word within the tick.
  bool leaves_gaps = false;
  /// A push goes on from tick to tick, since few of its hops fit in one.
  bool spans_ticks = false;
  /// Not even one round trip fits, so robots decide on old news of each other.
  bool is_late = false;
  /// So many robots of a push go where they like. Those beyond make for the nearest vacant cell.
  int longest_free_push = 12;
};

/// What all the robots of a run have in common. Each could have worked it out alone.
struct Rules {
  explicit Rules(std::shared_ptr<const Grid> given)
      : map(std::move(given)), guidance(std::make_shared<Guidance>(grid())) {}

  std::shared_ptr<const Grid> map;
  std::shared_ptr<const Guidance> guidance;
  int range = 4;     ///< λ
  int horizon = 12;  ///< β
  int rounds = 64;
  bool lockstep = true;
  bool is_hybrid = false;
  bool push_and_pull_only = false;

  const Grid& grid() const { return *map; }
};

}  // namespace fleetpact::discof
