#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "geometry/grid/cell.hpp"

namespace fleetpact {

/// Up to five cells, without an allocation: the neighbours of a cell, and perhaps the cell itself.
class FewCells {
 public:
  void push_back(Cell cell) { cells_[size_++] = cell; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  Cell& operator[](std::size_t at) { return cells_[at]; }
  Cell operator[](std::size_t at) const { return cells_[at]; }
  Cell* begin() { return cells_.data(); }
  Cell* end() { return cells_.data() + size_; }
  const Cell* begin() const { return cells_.data(); }
  const Cell* end() const { return cells_.data() + size_; }

 private:
  std::array<Cell, 5> cells_;
  std::size_t size_ = 0;
};

/// A four-connected map. Everything off it is blocked.
class Grid {
 public:
  /// `free` holds one flag for each cell, row by row from the top.
  Grid(int width, int height, std::vector<std::uint8_t> free);
  /// From rows of equal length in which '.' is free and anything else is blocked.
  static Grid from_rows(const std::vector<std::string>& rows);
  /// The inverse of from_rows, with '@' for a blocked cell.
  std::vector<std::string> rows() const;
  /// A copy in which `walls` are blocked too.
  Grid without(std::span<const Cell> walls) const;

  int width() const { return width_; }
  int height() const { return height_; }
  /// The number of cells, free or not: the bound of index().
  std::size_t area() const { return free_.size(); }
  bool contains(Cell cell) const { return cell.x >= 0 && cell.y >= 0 && cell.x < width_ && cell.y < height_; }
  std::size_t index(Cell cell) const { return (static_cast<std::size_t>(cell.y) * width_) + cell.x; }
  Cell cell(std::size_t index) const {
    return {static_cast<int>(index % width_), static_cast<int>(index / width_)};
  }
  bool is_free(Cell cell) const { return contains(cell) && free_[index(cell)] != 0; }
  std::vector<Cell> free_cells() const;

  /// The free cells next to `cell`, in the order of kDirections.
  FewCells neighbours(Cell cell) const {
    FewCells found;
    for (const Cell direction : kDirections) {
      if (is_free(cell + direction)) found.push_back(cell + direction);
    }
    return found;
  }

  /// Numbers the connected components of the free cells from 0.
  int component(Cell free_cell) const { return components_[index(free_cell)]; }
  bool connected(Cell a, Cell b) const { return is_free(a) && is_free(b) && component(a) == component(b); }

 private:
  void label_components();

  int width_;
  int height_;
  std::vector<std::uint8_t> free_;
  std::vector<int> components_;
};

}  // namespace fleetpact
