#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <unordered_set>
#include <utility>

#include "geometry/grid/cell.hpp"
#include "geometry/plane/vector.hpp"

namespace fleetpact {

/// Visits the plane outwards from a point, on a square lattice, to find the nearest place of some kind.
class Flood {
 public:
  /// It spreads only through places that are passable, and `from` counts as one.
  Flood(Point from, double pitch, std::function<bool(Point)> is_passable)
      : from_(from), pitch_(pitch), is_passable_(std::move(is_passable)) {}

  /// The first is `from`. Empty once there are no more.
  std::optional<Point> next() {
    if (open_.empty()) return std::nullopt;
    const Cell cell = open_.front();
    open_.pop_front();
    for (const Cell step : kDirections) {
      if (seen_.insert(cell + step).second && is_passable_(place_of(cell + step)))
        open_.push_back(cell + step);
    }
    return place_of(cell);
  }

  /// How many places it has tried, which measures its work.
  std::size_t tried() const { return seen_.size(); }

 private:
  Point place_of(Cell cell) const { return from_ + (pitch_ * centre_of(cell)); }

  Point from_;
  double pitch_;
  std::function<bool(Point)> is_passable_;
  std::deque<Cell> open_{Cell{}};
  std::unordered_set<Cell> seen_{Cell{}};
};

}  // namespace fleetpact
