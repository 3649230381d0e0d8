// DisCoF off the grid: on a site's lanes, or on a roadmap over a floor plan.
#pragma once

#include <memory>
#include <span>

#include "protocol/core/method.hpp"

namespace fleetpact::discof::plane {

/// `setting` has a plane. `horizon` is β.
std::unique_ptr<Method> set_up(const Setting& setting, int horizon, bool push_and_pull_only);

/// Throws BadInput for a robot that it cannot take from its start to its goals.
void check_fleet(const Setting& setting, std::span<const Mission> fleet);

}  // namespace fleetpact::discof::plane
