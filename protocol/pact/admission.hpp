// What the pact cannot run, and why. Everything here throws BadInput.
#pragma once

#include <span>

#include "geometry/partition/density_cap.hpp"
#include "protocol/method.hpp"

namespace fleetpact::pact {

/// A floor, partitioned for robots of one radius.
struct Ground {
  Ground(std::shared_ptr<const FloorPlan> floor, double radius);
  Ground(const Ground&) = delete;
  Ground& operator=(const Ground&) = delete;
  ~Ground() = default;

  partition::Partition partition;
  partition::FlowGraph graph;
  std::vector<partition::DensityCap> caps;
};

/// ρ: that of the disc which holds the largest body.
double radius_for(std::span<const Body> bodies);

void check_radio(const Setting& setting);
/// Every start and goal has to be within the flows' reach, and the fleet under the density cap.
void check_fleet(const Ground& ground, std::span<const Mission> fleet);

}  // namespace fleetpact::pact
