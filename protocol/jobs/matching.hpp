#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace fleetpact::jobs {

/// By row, then column. A pair without a cost cannot be matched.
using Costs = std::vector<std::vector<std::optional<double>>>;

/// For each row its column, by the Hungarian method: as many pairs as can be, at the least total cost.
std::vector<std::optional<std::size_t>> cheapest_matching(const Costs& costs);

}  // namespace fleetpact::jobs
