#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "geometry/grid/cell.hpp"

namespace fleetpact::discof {

/// A number for each cell, which is 0 at first. Memory is taken in tiles as they are written to, and the
/// tiles are listed only for a box round those. So nothing in it grows with the map, and each robot of a
/// large fleet can have one. No coordinate may be negative.
class SparseCellMap {
 public:
  std::uint32_t get(Cell cell) const {
    const Tile* tile = find(cell);
    return tile == nullptr ? 0 : (*tile)[slot_of(cell)];
  }
  /// The reference lasts until the next revise().
  std::uint32_t& at(Cell cell) {
    Tile* tile = find(cell);
    return (tile == nullptr ? add_tile(cell) : *tile)[slot_of(cell)];
  }

  /// Replaces each number but 0 with `change(cell, number)`, and frees the tiles that this leaves blank.
  void revise(auto change) {
    for (int place = 0; place < size_.x * size_.y; ++place) {
      std::unique_ptr<Tile>& tile = tiles_[static_cast<std::size_t>(place)];
      if (!tile) continue;
      const Cell corner{(first_.x + (place % size_.x)) * kSide, (first_.y + (place / size_.x)) * kSide};
      std::uint32_t any = 0;
      for (int slot = 0; slot < kSide * kSide; ++slot) {
        std::uint32_t& number = (*tile)[static_cast<std::size_t>(slot)];
        if (number != 0) number = change(corner + Cell{slot % kSide, slot / kSide}, number);
        any |= number;
      }
      if (any == 0) tile.reset();
    }
  }

  /// The memory that it holds.
  std::size_t bytes() const;

 private:
  static constexpr int kSide = 16;
  using Tile = std::array<std::uint32_t, std::size_t{kSide} * kSide>;

  static Cell tile_of(Cell cell) {
    return {static_cast<int>(static_cast<unsigned>(cell.x) / kSide),
            static_cast<int>(static_cast<unsigned>(cell.y) / kSide)};
  }
  static std::size_t slot_of(Cell cell) {
    return (static_cast<std::size_t>(cell.y) % kSide * kSide) + (static_cast<std::size_t>(cell.x) % kSide);
  }
  bool lists(Cell tile) const {
    const Cell place = tile - first_;
    return place.x >= 0 && place.x < size_.x && place.y >= 0 && place.y < size_.y;
  }
  std::size_t place_of(Cell tile) const {
    return (static_cast<std::size_t>(tile.y - first_.y) * size_.x) + (tile.x - first_.x);
  }
  Tile* find(Cell cell) const {
    return lists(tile_of(cell)) ? tiles_[place_of(tile_of(cell))].get() : nullptr;
  }
  Tile& add_tile(Cell cell);
  void widen_to(Cell tile);

  // The box, in tiles.
  Cell first_;
  Cell size_;
  std::vector<std::unique_ptr<Tile>> tiles_;
};

}  // namespace fleetpact::discof
