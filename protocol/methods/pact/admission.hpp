// What the pact cannot run, and why. Everything here throws BadInput.
#pragma once

#include <span>

#include "geometry/partition/ground.hpp"
#include "protocol/core/method.hpp"

namespace fleetpact::pact {

using partition::Ground;

std::shared_ptr<const Ground> ground_of(const Setting& setting);

/// ρ: that of the disc which holds the largest body.
double radius_for(std::span<const Body> bodies);

/// For robots of radius ρ.
double least_range(double radius);

void check_radio(const Setting& setting);
/// Every start and goal has to be within the flows' reach, and the fleet under the density cap.
void check_fleet(const Ground& ground, std::span<const Mission> fleet);

}  // namespace fleetpact::pact
