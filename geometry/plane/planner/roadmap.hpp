// A square lattice whose nodes keep away from walls. A node that lies too near one moves straight out
// until it has room, or reaches the middle of its passage. So a coarse lattice still threads a door that
// is barely wider than the body.
#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "geometry/grid/cell.hpp"
#include "geometry/plane/planner/free_space.hpp"

namespace fleetpact::planner {

struct Node {
  Point position;
  double clearance = 0;  ///< Of `position`, or a lower bound where it is ample. 0 if the node is no use.
  bool closed = false;   ///< It is proved that the body's origin can be nowhere in this node's cell.
};

/// For one size of body on one floor plan. Tiles of nodes are made when they are first asked for, and
/// any number of threads may ask.
class Roadmap {
 public:
  static constexpr int kTileSide = 16;
  static constexpr int kTileArea = kTileSide * kTileSide;
  using Tile = std::array<Node, kTileArea>;

  /// `floor` must outlive it.
  Roadmap(const FloorPlan& floor, const Shape& shape, double pitch);

  double pitch() const { return pitch_; }
  /// Cells count from 0 at the low corner of the floor plan.
  Cell cell_at(Point p) const;
  bool contains(Cell cell) const {
    return cell.x >= 0 && cell.y >= 0 && cell.x <= last_.x && cell.y <= last_.y;
  }

  /// The nodes of the cells from `corner` on, row by row, within `space`.
  std::shared_ptr<const Tile> tile(Cell corner, const FreeSpace& space) const;

 private:
  Point centre_of(Cell cell) const;
  Box box_of(Cell corner) const;
  std::shared_ptr<const Tile> make_tile(Cell corner) const;
  template <class Nearest>
  Node settle(Point centre, const Nearest& nearest_blocked) const;

  const FloorPlan& floor_;
  double pitch_;
  double core_;   ///< No pose of the body has less clearance at its origin.
  double roomy_;  ///< The clearance that nodes move out to.
  double ample_;  ///< With this much, every edge from a node is roomy too.
  Cell last_;

  mutable std::mutex mutex_;
  mutable std::unordered_map<Cell, std::shared_ptr<const Tile>> tiles_;
};

}  // namespace fleetpact::planner
