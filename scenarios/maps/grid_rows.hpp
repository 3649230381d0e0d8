#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/grid/grid.hpp"

namespace fleetpact {

/// Makes a grid of rows drawn in Moving AI's marks, in a file of their own or inline.
class GridRows {
 public:
  /// Without a width, the first row sets it.
  explicit GridRows(std::size_t width = 0) : width_(width) {}

  /// Says what is wrong with the row, if anything is.
  [[nodiscard]] std::optional<std::string> add(std::string_view row);
  int height() const { return height_; }
  Grid finish() && { return {static_cast<int>(width_), height_, std::move(free_)}; }

 private:
  std::size_t width_;
  int height_ = 0;
  std::vector<std::uint8_t> free_;
};

}  // namespace fleetpact
