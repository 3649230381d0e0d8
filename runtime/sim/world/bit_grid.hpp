#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <vector>

#include "geometry/grid/cell.hpp"

namespace fleetpact {

/// A flag for each cell of a grid, from which a stretch of a row comes in one load.
class BitGrid {
 public:
  /// How far a stretch may reach to either side: 57 flags fit in eight bytes, wherever they start.
  static constexpr int kReach = 28;

  BitGrid(int width, int height)
      : height_(height),
        stride_(((width + (2 * kReach)) / 8) + 1),
        bytes_((stride_ * height) + sizeof(std::uint64_t)) {}

  /// `cell` is on the grid.
  void set(Cell cell, bool flag) {
    const auto bit = static_cast<std::uint8_t>(1U << bit_of(cell));
    std::uint8_t& byte = bytes_[byte_of(cell)];
    byte = flag ? byte | bit : byte & ~bit;
  }

  /// Bit i is the flag of the cell i to the right of `first`, for i up to 2 kReach. Off the grid it is 0.
  /// `first` is in a column of the grid, or up to kReach to the left of it.
  std::uint64_t stretch(Cell first) const {
    static_assert(std::endian::native == std::endian::little);
    if (first.y < 0 || first.y >= height_) return 0;
    std::uint64_t bits = 0;
    std::memcpy(&bits, &bytes_[byte_of(first)], sizeof bits);
    return bits >> bit_of(first);
  }

 private:
  std::size_t byte_of(Cell cell) const {
    return (stride_ * cell.y) + (static_cast<unsigned>(cell.x + kReach) / 8);
  }
  static unsigned bit_of(Cell cell) { return static_cast<unsigned>(cell.x + kReach) % 8; }

  int height_;
  std::size_t stride_;  ///< Bytes in a row, with its margins.
  std::vector<std::uint8_t> bytes_;
};

}  // namespace fleetpact
