// What passes between a VehicleFollower and the BaseExtender, as Senses::from_body and Effects::to_body.
#pragma once

#include <memory>
#include <vector>

#include "geometry/plane/path.hpp"
#include "protocol/core/ids.hpp"

namespace fleetpact::vehicle {

/// Metres along all the ways that the mind has given.
struct Odometer {
  double driven = 0;    ///< As far as the vehicle has reported.
  double released = 0;  ///< To the end of its base, where it will stop unless it is given more.
  double longest_base = 0;
  std::vector<RobotId> held_up_by{};  ///< The neighbours that refused the last claim.
};

/// The rest of the mind's path, from the end of the base. The last one given in a tick counts.
struct ClearedPath {
  Path path;
  double cleared = 0;  ///< So much of it may join the base. The rest is the horizon.
};

}  // namespace fleetpact::vehicle
