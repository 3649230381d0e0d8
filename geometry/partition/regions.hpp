// The regions of a partition as polygons, to draw and to export.
#pragma once

#include <vector>

#include "geometry/partition/flow_graph.hpp"
#include "geometry/partition/overlay.hpp"

namespace fleetpact::partition {

struct RegionOutline {
  RegionKind kind = RegionKind::open;
  Patch patch;
};

/// They cover the free space without overlap, and agree with Partition::place but for a strip along their
/// edges.
std::vector<RegionOutline> outlines_of(const FlowGraph& graph);

struct Arrow {
  Segment shaft;
  bool reversible = false;
};

/// Short arrows along every flow and lane, a few robots apart.
std::vector<Arrow> arrows_of(const FlowGraph& graph);

}  // namespace fleetpact::partition
