#pragma once

#include <cstddef>
#include <vector>

#include "geometry/partition/flow_graph.hpp"

namespace fleetpact::partition {

/// How many robots one part of a floor can take (section IV).
struct DensityCap {
  std::size_t packing = 0;  ///< M: the most discs that we could pack into it.
  std::size_t robots = 0;
  Point place;  ///< Somewhere in it.
};

/// One for each of the graph's parts. The cap is 70% of the packing. It is less where the robots that have
/// to clear the longest run of reversible lanes would not fit into the rest.
std::vector<DensityCap> density_caps(const FlowGraph& graph);

}  // namespace fleetpact::partition
