#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/grid/distance_field.hpp"
#include "protocol/methods/discof/bucket_queue.hpp"
#include "protocol/methods/discof/conventions.hpp"
#include "protocol/methods/discof/sparse_cell_map.hpp"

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
class CostToGo {
 public:
  /// `grid` and `conventions`, which may be null, must outlive it.
  CostToGo(const Grid& grid, const Conventions* conventions, Cell goal, Cell robot,
           std::span<const Toll> tolls = {});

  Cell goal() const { return goal_; }

  /// kUnreachable for a cell that is cut off.
  int from(Cell free_cell) const {
    const std::uint32_t known = slots_.get(free_cell);
    return (known & kClosed) != 0 ? price_in(known) : search_until(free_cell);
  }
  bool has_toll(Cell free_cell) const { return !tolls_.empty() && (slots_.get(free_cell) & kTolled) != 0; }
  int toll_on(Cell free_cell) const;
  /// For the step from a cell to its neighbour `to`.
  int price(Cell from, Cell to) const {
    const int direction = from.y == to.y ? 1 - (to.x - from.x) : 2 - (to.y - from.y);
    const int convention = conventions_ == nullptr
                               ? 0
                               : conventions_->toll(grid_.index(to), static_cast<std::size_t>(direction));
    return kStep + convention + (tolls_.empty() ? 0 : toll_on(to));
  }

  /// Raises the tolls on some cells to at least these, and turns the search to where the robot is now.
  /// A toll cannot change the price from any cell that is cheaper than its own. A robot puts tolls on what
  /// it sees, so that nearly all of the search still stands.
  void raise(std::span<const Toll> tolls, Cell robot);

 private:
  // A slot holds a price above these flags.
  static constexpr std::uint32_t kReached = 1;
  static constexpr std::uint32_t kClosed = 2;
  static constexpr std::uint32_t kTolled = 4;
  static constexpr unsigned kFlagBits = 3;

  static int price_in(std::uint32_t slot) { return static_cast<int>(slot >> kFlagBits); }
  void open(Cell cell, int price) const;
  void reach(Cell cell, int price) const;
  void expand(Cell cell) const;
  int search_until(Cell cell) const;

  mutable SparseCellMap slots_;
  const Grid& grid_;
  const Conventions* conventions_;
  Cell goal_;
  Cell robot_;
  std::vector<Toll> tolls_;  ///< By cell.
  mutable BucketQueue<Cell> open_;
};

}  // namespace fleetpact::discof
