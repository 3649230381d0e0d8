#pragma once

#include <cmath>

#include "geometry/grid/cell.hpp"

namespace fleetpact {

/// A point or a vector: metres in the plane, cells on a grid.
struct Point {
  double x = 0;
  double y = 0;

  friend constexpr bool operator==(const Point&, const Point&) = default;
  friend constexpr Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
  static auto fields(auto& self, auto&& visit) { return visit(self.x, self.y); }
};

struct Pose {
  Point position;
  double heading = 0;  ///< Radians from +x towards +y.

  friend constexpr bool operator==(const Pose&, const Pose&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.position, self.heading); }
};

constexpr Point centre_of(Cell cell) { return {static_cast<double>(cell.x), static_cast<double>(cell.y)}; }

inline Cell cell_at(Point point) {
  return {static_cast<int>(std::floor(point.x + 0.5)), static_cast<int>(std::floor(point.y + 0.5))};
}

}  // namespace fleetpact
