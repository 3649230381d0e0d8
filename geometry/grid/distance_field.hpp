#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <unordered_map>
#include <vector>

#include "geometry/grid/grid.hpp"

namespace fleetpact {

/// Larger than any distance, and small enough to add a few of.
inline constexpr int kUnreachable = 1 << 28;

/// Steps from any cell to one goal. The breadth-first search runs only as far as it is asked, and
/// memory is taken in tiles as it goes. Any number of threads may read one field: a distance that is
/// already known costs no lock, and an answer never depends on what was asked before.
class DistanceField {
 public:
  /// `grid` must outlive the field. `walls` count as blocked too.
  DistanceField(const Grid& grid, Cell goal, const std::vector<Cell>& walls = {});

  Cell goal() const { return goal_; }

  /// kUnreachable for a cell that is blocked or cut off.
  int operator()(Cell cell) const {
    if (!grid_.is_free(cell)) return kUnreachable;
    const std::uint16_t known = peek(cell);
    return known != kUnknown && known < kFar ? known - 1 : search_until(cell);
  }

 private:
  static constexpr int kSide = 32;
  // A slot holds one of these, or the distance plus one.
  static constexpr std::uint16_t kUnknown = 0;
  static constexpr std::uint16_t kFar = 0xFFFE;  ///< Too large for a slot: see far_.
  static constexpr std::uint16_t kWall = 0xFFFF;
  using Tile = std::array<std::atomic<std::uint16_t>, std::size_t{kSide} * kSide>;

  std::size_t tile_of(Cell cell) const {
    return (static_cast<std::size_t>(cell.y) / kSide * tiles_across_) +
           (static_cast<std::size_t>(cell.x) / kSide);
  }
  static std::size_t slot_of(Cell cell) {
    return (static_cast<std::size_t>(cell.y) % kSide * kSide) + (static_cast<std::size_t>(cell.x) % kSide);
  }
  std::uint16_t peek(Cell cell) const {
    const Tile* tile = tiles_[tile_of(cell)].load(std::memory_order_acquire);
    return tile == nullptr ? kUnknown : (*tile)[slot_of(cell)].load(std::memory_order_relaxed);
  }
  void store(Cell cell, std::uint16_t value) const;
  void expand_frontier() const;
  int search_until(Cell cell) const;

  const Grid& grid_;
  Cell goal_;
  std::size_t tiles_across_;
  mutable std::vector<std::atomic<Tile*>> tiles_;

  mutable std::mutex searching_;  ///< Guards all below.
  mutable std::vector<std::unique_ptr<Tile>> owned_;
  mutable std::unordered_map<Cell, int> far_;
  mutable std::vector<Cell> frontier_;
  mutable std::vector<Cell> next_frontier_;
  mutable int depth_ = 0;
};

/// The distance fields of one grid, shared by the robots in a process. A field lives while it is held.
class DistanceCache {
 public:
  explicit DistanceCache(std::shared_ptr<const Grid> grid) : grid_(std::move(grid)) {}

  const Grid& grid() const { return *grid_; }
  std::shared_ptr<const DistanceField> to(Cell goal) const;

 private:
  std::shared_ptr<const Grid> grid_;
  mutable std::mutex mutex_;
  mutable std::unordered_map<Cell, std::weak_ptr<const DistanceField>> fields_;
};

}  // namespace fleetpact
