// Where traffic would flow on a map if every robot kept working, and what it would cost to join it. This is
// traffic assignment by successive averages, as road engineers do it, with a price on opposing flow as in
// Chen and others, "Traffic Flow Optimisation for Lifelong Multi-Agent Path Finding" (2024). The trips are
// sampled from the map alone.
#pragma once

#include <vector>

#include "protocol/methods/discof/conventions.hpp"

namespace fleetpact::discof {

/// For each cell, by index. `seed` breaks the symmetry between opposite directions. Empty for a map too large
/// to sample.
std::vector<ExpectedTraffic> assign_traffic(const Grid& grid, const Conventions& seed);

}  // namespace fleetpact::discof
