#pragma once

#include <memory>

#include "protocol/methods/discof/plane/network.hpp"

namespace fleetpact::discof::plane {

/// It adds to every robot's chain, and tells each how far the passing order lets it drive. The robots'
/// reports say what they hold, so a restart loses nothing but tolls. `network` must outlive it.
std::unique_ptr<Mind> central_arbiter(const Network& network, Epoch epoch);

}  // namespace fleetpact::discof::plane
