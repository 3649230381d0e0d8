#pragma once

#include <memory>
#include <span>
#include <string>

#include "protocol/core/method.hpp"
#include "protocol/safety/plane_guard.hpp"

namespace fleetpact {

/// The shortest radio range with which a fleet can be run in the plane.
SafeRange range_needed(const MethodInfo& method, const Setting& setting, std::span<const Mission> fleet);
/// Why a shorter one is refused.
std::string range_refusal(const SafeRange& needed, std::span<const Mission> fleet);

/// Sets a method up for one run, in whichever world the map is. Throws BadInput for a setting or a fleet
/// that cannot be run safely. The minds learn nothing of the fleet but its kinds of body.
std::unique_ptr<Method> set_up_method(const MethodInfo& method, Setting setting,
                                      std::span<const Mission> fleet);

}  // namespace fleetpact
