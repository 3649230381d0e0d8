#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "geometry/grid/grid.hpp"

namespace fleetpact::discof {

/// The price of one step. Tolls and the prices of conflicts are in the same unit.
inline constexpr int kStep = 16;

/// Rules of the road that every robot derives from the map alone: each row and each column has a
/// direction, and going against it costs a toll. Robots that follow them seldom meet head-on, which
/// matters most where they cannot pass, and cannot see each other until it is too late.
class Conventions {
 public:
  static constexpr int kGreatestToll = kStep * 3 / 2;

  explicit Conventions(const Grid& grid);

  /// For entering the cell with that index in kDirections[direction].
  int toll(std::size_t cell, std::size_t direction) const { return tolls_[cell][direction]; }

 private:
  std::vector<std::array<std::uint8_t, kDirections.size()>> tolls_;
};

/// Whether a robot on `cell` bars a way: the free cells next to it are not joined round its corners.
bool is_bottleneck(const Grid& grid, Cell cell);

}  // namespace fleetpact::discof
