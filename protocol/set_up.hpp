#pragma once

#include <memory>
#include <span>

#include "protocol/method.hpp"

namespace fleetpact {

/// `map` as `method` needs it: with a plane, if the method knows no grids.
Map map_for(const MethodInfo& method, Map map);

/// Sets a method up for one run, in whichever world the map is. Throws BadInput for a setting or a fleet
/// that cannot be run safely. The minds learn nothing of the fleet but its kinds of body.
std::unique_ptr<Method> set_up_method(const MethodInfo& method, Setting setting,
                                      std::span<const Mission> fleet);

}  // namespace fleetpact
