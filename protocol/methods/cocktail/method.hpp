// The cocktail party: Lumelsky and Harinarayan, "Decentralized Motion Planning for Multiple Mobile Robots:
// The Cocktail Cocktail Model", Autonomous Robots 4, 1997. With no map and no messages, each robot heads for
// its target, feels its way round what it meets, and keeps to its own side of the space between it and
// others.
#pragma once

#include "protocol/core/method.hpp"

namespace fleetpact::cocktail {

MethodInfo method();

}  // namespace fleetpact::cocktail
