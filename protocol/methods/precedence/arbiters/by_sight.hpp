#pragma once

#include <optional>

#include "protocol/core/method.hpp"
#include "protocol/methods/precedence/view.hpp"

namespace fleetpact::precedence {

/// Where a robot stops to let a moving body pass whose course it does not know. It takes the body to drive
/// straight on for half the range. Empty if its wish ends short of that strip, or if it cannot stay out of it
/// any more.
std::optional<double> give_way_point(const Traveller& robot, const Sighting& body, const Setting& setting);

}  // namespace fleetpact::precedence
