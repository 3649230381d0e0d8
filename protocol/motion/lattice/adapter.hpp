// Runs a user's grid method in the plane, on a lattice wide enough for the robots. No built-in method needs
// it.
//
// A lattice step takes several ticks, and a stall can make a body late. So the grid method is told, as
// in real time, that no move is certain, and enters a cell only once it senses it vacant. Since nobody
// follows round a corner, the pitch can be little over two radii, which finds more doors. Every motion
// passes through the plane's safety guard as well.
#pragma once

#include <memory>
#include <span>

#include "protocol/core/method.hpp"

namespace fleetpact::lattice {

/// `setting` has a plane, a planner and the fleet's bodies. Throws BadInput.
std::unique_ptr<Method> on_a_lattice(const MethodInfo& grid_method, const Setting& setting,
                                     std::span<const Mission> fleet);

}  // namespace fleetpact::lattice
