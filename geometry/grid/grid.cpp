#include "geometry/grid/grid.hpp"

#include <cassert>
#include <utility>

namespace fleetpact {

Grid::Grid(int width, int height, std::vector<std::uint8_t> free)
    : width_(width), height_(height), free_(std::move(free)) {
  assert(free_.size() == static_cast<std::size_t>(width) * height);
  label_components();
}

Grid Grid::from_rows(const std::vector<std::string>& rows) {
  std::vector<std::uint8_t> free;
  for (const std::string& row : rows) {
    for (const char mark : row) free.push_back(mark == '.' ? 1 : 0);
  }
  return {rows.empty() ? 0 : static_cast<int>(rows.front().size()), static_cast<int>(rows.size()),
          std::move(free)};
}

std::vector<std::string> Grid::rows() const {
  std::vector<std::string> drawn(height_, std::string(width_, '@'));
  for (const Cell free : free_cells()) drawn[free.y][free.x] = '.';
  return drawn;
}

Grid Grid::without(std::span<const Cell> walls) const {
  std::vector<std::uint8_t> free = free_;
  for (const Cell wall : walls) {
    if (contains(wall)) free[index(wall)] = 0;
  }
  return {width_, height_, std::move(free)};
}

std::vector<Cell> Grid::free_cells() const {
  std::vector<Cell> found;
  for (std::size_t at = 0; at < area(); ++at) {
    if (free_[at] != 0) found.push_back(cell(at));
  }
  return found;
}

void Grid::label_components() {
  constexpr int kUnlabelled = -1;
  components_.assign(area(), kUnlabelled);
  int label = 0;
  std::vector<Cell> open;
  for (std::size_t seed = 0; seed < area(); ++seed) {
    if (free_[seed] == 0 || components_[seed] != kUnlabelled) continue;
    components_[seed] = label;
    open.push_back(cell(seed));
    while (!open.empty()) {
      const Cell here = open.back();
      open.pop_back();
      for (const Cell next : neighbours(here)) {
        if (std::exchange(components_[index(next)], label) == kUnlabelled) open.push_back(next);
      }
    }
    ++label;
  }
}

}  // namespace fleetpact
