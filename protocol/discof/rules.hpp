#pragma once

#include <cstdint>

#include "geometry/distance_field.hpp"
#include "protocol/discof/conventions.hpp"

namespace fleetpact::discof {

/// What all the robots of a run have in common. Each could have worked it out alone.
struct Rules {
  explicit Rules(std::shared_ptr<const Grid> map)
      : distances(std::make_unique<const DistanceCache>(std::move(map))), conventions(grid()) {}

  std::unique_ptr<const DistanceCache> distances;
  Conventions conventions;
  int range = 4;    ///< λ
  int horizon = 8;  ///< β
  int rounds = 64;
  bool lockstep = true;
  bool push_and_pull_only = false;

  const Grid& grid() const { return distances->grid(); }
};

}  // namespace fleetpact::discof
