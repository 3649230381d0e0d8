#pragma once

#include <utility>

#include "geometry/partition/density_cap.hpp"

namespace fleetpact::partition {

/// A floor, partitioned for robots of one radius, with all that follows from that.
struct Ground {
  /// Throws Refusal.
  Ground(std::shared_ptr<const FloorPlan> floor, double radius)
      : partition(std::move(floor), radius), graph(partition), caps(density_caps(graph)) {}
  Ground(const Ground&) = delete;
  Ground& operator=(const Ground&) = delete;
  ~Ground() = default;

  Partition partition;
  FlowGraph graph;
  std::vector<DensityCap> caps;
};

}  // namespace fleetpact::partition
