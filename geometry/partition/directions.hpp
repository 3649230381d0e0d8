#pragma once

#include <span>

#include "geometry/partition/lane.hpp"

namespace fleetpact::partition {

/// Makes one-way every lane that lies on a cycle, such that the flows stay strongly connected (appendix
/// B-F, by Robbins' theorem). The rest, single doors and dead ends, stay reversible.
///
/// Each lane takes its direction together with the shortest cycle through it, which keeps detours short.
void assign_directions(std::span<Lane> lanes);

}  // namespace fleetpact::partition
