#pragma once

#include "geometry/partition/flow_graph.hpp"
#include "protocol/core/sketch.hpp"

namespace fleetpact::pact {

/// Draws the partition for a replay.
void sketch_regions(const partition::FlowGraph& graph, Sketch& sketch);

}  // namespace fleetpact::pact
