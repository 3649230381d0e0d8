#pragma once

#include "geometry/partition/partition.hpp"
#include "protocol/methods/pact/space_request.hpp"

namespace fleetpact::pact {

/// How far along `way` it first enters a passage region or a reversible lane, if that is within `length`.
std::optional<double> gate_of(const Polyline& way, double length, const partition::Partition& partition);

/// Sets T of `request`: the first `length` metres of `way`. Where those reach a passage region or a
/// reversible lane, T becomes the capsule, which runs on through it and a robot's width beyond.
void set_transition(SpaceRequest& request, const Polyline& way, double length,
                    const partition::Partition& partition);

}  // namespace fleetpact::pact
