#include "scenarios/maps/grid_rows.hpp"

#include <fmt/core.h>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"

namespace fleetpact {

std::optional<std::string> GridRows::add(std::string_view row) {
  constexpr std::string_view kFree = ".GSEgse";
  constexpr std::string_view kBlocked = "@OTWotw";
  if (row.empty()) return fmt::format("row {} is empty", height_);
  if (row.size() > limits::kGridSide || height_ >= limits::kGridSide ||
      free_.size() + row.size() > limits::kGridCells) {
    return fmt::format("the grid is beyond the limit of {} cells, or {} on a side", limits::kGridCells,
                       limits::kGridSide);
  }
  for (std::size_t column = 0; column < row.size(); ++column) {
    const bool free = kFree.find(row[column]) != std::string_view::npos;
    if (!free && kBlocked.find(row[column]) == std::string_view::npos) {
      return fmt::format(
          "row {} has {} in column {}; a free cell is . G S or E, and a blocked one @ O T or W", height_,
          in_quotes(row.substr(column, 1)), column);
    }
    free_.push_back(free ? 1 : 0);
  }
  if (width_ == 0) width_ = row.size();
  if (row.size() != width_)
    return fmt::format("row {} has {} cells, but the grid is {} wide", height_, row.size(), width_);
  ++height_;
  return std::nullopt;
}

}  // namespace fleetpact
