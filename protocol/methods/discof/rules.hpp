#pragma once

#include <memory>

#include "geometry/grid/grid.hpp"
#include "protocol/methods/discof/conventions.hpp"

namespace fleetpact::discof {

/// What all the robots of a run have in common. Each could have worked it out alone.
struct Rules {
  explicit Rules(std::shared_ptr<const Grid> given) : map(std::move(given)), conventions(grid()) {}

  std::shared_ptr<const Grid> map;
  Conventions conventions;
  int range = 4;     ///< λ
  int horizon = 12;  ///< β
  int rounds = 64;
  bool lockstep = true;
  bool push_and_pull_only = false;

  const Grid& grid() const { return *map; }
};

}  // namespace fleetpact::discof
