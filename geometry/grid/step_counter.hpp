#pragma once

#include <cstdint>
#include <vector>

#include "geometry/grid/grid.hpp"

namespace fleetpact {

/// The length of a shortest way between two cells, by A*. For a single question this visits far fewer
/// cells than a DistanceField does. It keeps its memory from one question to the next.
class StepCounter {
 public:
  /// `grid` must outlive it.
  explicit StepCounter(const Grid& grid) : grid_(grid) {}

  /// kUnreachable if there is no way.
  int between(Cell from, Cell to);

 private:
  const Grid& grid_;
  std::vector<std::uint32_t> closed_in_;  ///< By cell: the last search that expanded it.
  std::uint32_t search_ = 0;
};

}  // namespace fleetpact
