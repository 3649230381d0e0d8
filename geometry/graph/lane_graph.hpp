#pragma once

#include "geometry/graph/graph.hpp"
#include "geometry/graph/lane_map.hpp"
#include "geometry/plane/floor_plan.hpp"

namespace fleetpact {

/// A site's lanes, for bodies of some sizes. The site's nodes are its first vertices. More lie at every bend,
/// and along each lane as closely as bodies can queue. Zones that share a node become one.
Graph lane_graph(const LaneMap& lanes, const FloorPlan& floor, const BodySizes& sizes);

}  // namespace fleetpact
