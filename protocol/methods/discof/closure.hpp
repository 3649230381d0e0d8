// Definitions 1 to 5 of the paper.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/grid/grid.hpp"
#include "protocol/methods/discof/intent.hpp"

namespace fleetpact::discof {

/// Definition 1: the cells within `range` steps of `centre`.
std::vector<Cell> local_window(const Grid& grid, Cell centre, int range);

/// Whether a body in `cell` is sure to be sensed from `here`: it is in range by a way that never turns back.
bool is_in_plain_sight(const Grid& grid, int range, Cell here, Cell cell);

/// Definitions 2 and 3: the robots that the one at cells[first] reaches, directly or by relay, as
/// places in `cells`. It comes first, and the others follow by their number of hops.
std::vector<std::size_t> outer_closure(const Grid& grid, std::span<const Cell> cells, std::size_t first,
                                       int range);

/// Equation 1, for the step that ends `step` ticks from now.
inline bool conflict_at(const Path& a, const Path& b, int step) {
  return a[step] == b[step] || (a[step] == b[step - 1] && a[step - 1] == b[step]);
}

/// Definition 4: the first δ ≤ `horizon` at which the two conflict.
std::optional<int> predictable_conflict(const Path& a, const Path& b, int horizon);
bool has_predictable_conflict(const Path& path, View others, int horizon);

/// Definition 5, split up: `seed` and the robots of `others` that a chain of predictable conflicts
/// joins to it. Empty if it has no conflict. The paper's inner closure is the union of these sets, and
/// in a busy warehouse would couple robots that have nothing to do with each other.
std::vector<const Intent*> inner_closure(const Intent& seed, View others, int horizon);

}  // namespace fleetpact::discof
