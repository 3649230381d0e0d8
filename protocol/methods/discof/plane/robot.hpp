#pragma once

#include <memory>

#include "protocol/methods/discof/plane/network.hpp"

namespace fleetpact::discof::plane {

/// A robot's mind, under whichever arbiter the setting names. `network` must outlive it.
std::unique_ptr<Mind> robot_mind(const Network& network, RobotId id, const Mission& mission, Epoch epoch);

}  // namespace fleetpact::discof::plane
