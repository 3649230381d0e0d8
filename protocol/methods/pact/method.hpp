// The motion pact: Liang, Thomason, Ricci and Sankaran, "Ensuring Progress for Multiple Mobile Robots via
// Space Partitioning, Motion Rules, and Adaptively Centralized Conflict Resolution".
//
// Robots keep their own planners. Flows make narrow space one-way, and the oldest request for space pushes
// everybody out of its way, so each request is served in its turn. docs/pact.md lists our departures.
#pragma once

#include "protocol/core/method.hpp"

namespace fleetpact::pact {

MethodInfo method();

}  // namespace fleetpact::pact
