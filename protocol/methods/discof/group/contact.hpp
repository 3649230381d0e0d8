// Who can talk to whom: the paper's coordination graph (definition 2), for the members of one group.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/grid/grid.hpp"

namespace fleetpact::discof {

/// Answers questions about range. Each costs time in proportion to the cells near the robots.
class Contact {
 public:
  Contact(const Grid& grid, int range) : grid_(grid), range_(range), marks_(grid.area()) {}

  int range() const { return range_; }
  bool in_range(Cell a, Cell b);
  /// A label for each robot, equal for those in one outer closure. Valid until the next call.
  const std::vector<int>& closures(std::span<const Cell> robots);

 private:
  struct Mark {
    std::uint32_t search = 0;
    int steps = 0;
    int robot = 0;
  };

  int root(int robot);

  const Grid& grid_;
  int range_;
  std::vector<Mark> marks_;
  std::uint32_t search_ = 0;
  std::vector<Cell> open_;
  std::vector<int> labels_;
};

}  // namespace fleetpact::discof
