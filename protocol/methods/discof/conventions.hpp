#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "geometry/grid/grid.hpp"

namespace fleetpact::discof {

/// The price of one step. Tolls and the prices of conflicts are in the same unit.
inline constexpr int kStep = 16;

/// What assign_traffic() expects of a cell in a dense crowd.
struct ExpectedTraffic {
  float load = 0;  ///< How many times as many robots pass through it as through the average cell.
  std::array<float, kDirections.size()>
      delay{};  ///< For entering it in each direction, in the unit of kStep.
};

/// Rules of the road that every robot derives from the map alone, as a toll on each step. Robots that follow
/// them seldom meet head-on, which matters most where they cannot pass, and cannot see each other until it is
/// too late.
class Conventions {
 public:
  /// For light traffic: each row and each column has a direction, and going against it costs a toll.
  explicit Conventions(const Grid& grid);
  /// For heavy traffic: a share of the expected delays, and all of them at the busiest cells, which jam
  /// first.
  Conventions(std::span<const ExpectedTraffic> traffic, float share);

  /// For entering the cell with that index in kDirections[direction].
  int toll(std::size_t cell, std::size_t direction) const { return tolls_[cell][direction]; }
  /// How many ticks of waiting it is worth to be on that cell. Those in a busy passage go before those that
  /// would enter it, as on a roundabout.
  int head_start(std::size_t cell) const { return head_starts_.empty() ? 0 : head_starts_[cell]; }
  int greatest_toll() const { return greatest_toll_; }

 private:
  std::vector<std::array<std::uint16_t, kDirections.size()>> tolls_;
  std::vector<std::uint16_t> head_starts_;
  int greatest_toll_ = 0;
};

/// Whether a robot on `cell` bars a way: the free cells next to it are not joined round its corners.
bool is_bottleneck(const Grid& grid, Cell cell);

}  // namespace fleetpact::discof
