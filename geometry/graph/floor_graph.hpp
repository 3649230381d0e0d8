#pragma once

#include "geometry/graph/graph.hpp"
#include "geometry/plane/floor_plan.hpp"

namespace fleetpact {

/// A roadmap over a floor plan, for bodies of some sizes and from nothing else. Its vertices lie in the
/// middle of each narrow gap and before it, round every corner, along the walls, and on a square lattice in
/// between. Each is joined both ways to those near it that a body can drive straight to.
Graph floor_graph(const FloorPlan& floor, const BodySizes& sizes);

/// The longest edge that it may have.
double longest_floor_edge(const FloorPlan& floor, const BodySizes& sizes);

}  // namespace fleetpact
