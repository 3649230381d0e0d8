#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <functional>

namespace fleetpact {

/// A place on a grid: x is the column and y the row from the top.
struct Cell {
  int x = 0;
  int y = 0;

  friend constexpr auto operator<=>(const Cell&, const Cell&) = default;
  friend constexpr Cell operator+(Cell a, Cell b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr Cell operator-(Cell a, Cell b) { return {a.x - b.x, a.y - b.y}; }
  static auto fields(auto& self, auto&& visit) { return visit(self.x, self.y); }
};

/// The four steps, clockwise from east.
inline constexpr std::array<Cell, 4> kDirections{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};

constexpr int manhattan(Cell a, Cell b) {
  return (a.x > b.x ? a.x - b.x : b.x - a.x) + (a.y > b.y ? a.y - b.y : b.y - a.y);
}

}  // namespace fleetpact

template <>
struct std::hash<fleetpact::Cell> {
  std::size_t operator()(fleetpact::Cell cell) const noexcept {
    return (static_cast<std::size_t>(cell.y) * 65599U) + static_cast<std::size_t>(cell.x);
  }
};
