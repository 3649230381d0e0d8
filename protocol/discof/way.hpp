#pragma once

#include <array>
#include <cstdint>

#include <memory>
#include <vector>

#include "geometry/bucket_queue.hpp"
#include "geometry/distance_field.hpp"
#include "protocol/discof/conventions.hpp"

namespace fleetpact::discof {

/// A cell that one robot would rather not enter.
struct Toll {
  Cell cell;
  int price = 0;  ///< kUnreachable makes it a wall.
};

/// C(·, G) for one robot: the price of the cheapest way from any cell to its goal, with the tolls that
/// it knows of. An A* search runs from the goal towards the robot, and resumes whenever it is asked
/// about a cell that it has not reached (Silver, "Cooperative Pathfinding", 2005). So it covers little
/// more than the cells between the two, and an answer never depends on what was asked before.
class Way {
 public:
  /// `grid` and `conventions`, which may be null, must outlive it.
  Way(const Grid& grid, const Conventions* conventions, Cell goal, Cell robot, std::vector<Toll> tolls = {});

  Cell goal() const { return goal_; }

  /// kUnreachable for a cell that is cut off.
  int from(Cell free_cell) const {
    const Tile* tile = tiles_[tile_of(free_cell)].get();
    const std::uint32_t known = tile == nullptr ? 0 : (*tile)[slot_of(free_cell)];
    return (known & kClosed) != 0 ? static_cast<int>(known >> kFlagBits) : search_until(free_cell);
  }
  bool has_toll(Cell free_cell) const { return !tolls_.empty() && (slot(free_cell) & kTolled) != 0; }
  /// For the step from a cell to its neighbour `to`.
  int price(Cell from, Cell to) const;

 private:
  static constexpr unsigned kSide = 16;
  // A slot holds a price above these flags.
  static constexpr std::uint32_t kReached = 1;
  static constexpr std::uint32_t kClosed = 2;
  static constexpr std::uint32_t kTolled = 4;
  static constexpr unsigned kFlagBits = 3;
  using Tile = std::array<std::uint32_t, std::size_t{kSide} * kSide>;

  std::size_t tile_of(Cell cell) const {
    return (static_cast<std::size_t>(cell.y) / kSide * tiles_across_) +
           (static_cast<std::size_t>(cell.x) / kSide);
  }
  static std::size_t slot_of(Cell cell) {
    return (static_cast<std::size_t>(cell.y) % kSide * kSide) + (static_cast<std::size_t>(cell.x) % kSide);
  }
  std::uint32_t& slot(Cell cell) const {
    std::unique_ptr<Tile>& tile = tiles_[tile_of(cell)];
    if (!tile) tile = std::make_unique<Tile>();
    return (*tile)[slot_of(cell)];
  }
  int toll_on(Cell cell) const;
  void reach(Cell cell, int price) const;
  void expand(Cell cell) const;
  int search_until(Cell cell) const;

  const Grid& grid_;
  const Conventions* conventions_;
  Cell goal_;
  Cell robot_;
  std::vector<Toll> tolls_;
  std::size_t tiles_across_;
  mutable std::vector<std::unique_ptr<Tile>> tiles_;
  mutable BucketQueue<Cell> open_;
};

}  // namespace fleetpact::discof
