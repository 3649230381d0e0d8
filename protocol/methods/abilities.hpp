// What only some of the methods can do. It is no part of MethodInfo, since a method of a user's own has no
// Driver to do it with.
#pragma once

#include <string>

namespace fleetpact {

/// Both throw BadInput with the reason.
void check_takes_live_goals(const std::string& method);
void check_drives_vehicles(const std::string& method);

/// Of those that do: whether it needs a lattice in the plane.
bool plans_on_cells(const std::string& method);

}  // namespace fleetpact
