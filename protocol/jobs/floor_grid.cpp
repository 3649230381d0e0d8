#include "protocol/jobs/floor_grid.hpp"

namespace fleetpact::jobs {

std::optional<FloorGrid> FloorGrid::of(const Map& map, double reach) {
  FloorGrid floor;
  if (map.grid && (!map.plane || Lattice::kPitch * reach <= 1)) {
    floor.grid_ = map.grid;
    return floor;
  }
  floor.lattice_ = Lattice::over(*map.plane, reach);
  if (!floor.lattice_) return std::nullopt;
  floor.grid_ = floor.lattice_->grid();
  return floor;
}

std::optional<Cell> FloorGrid::cell_near(Point place) const {
  constexpr int kFarthest = 3;
  const Point exact = lattice_ ? lattice_->in_cells(place) : place;
  const Cell middle = cell_at(exact);
  if (grid_->is_free(middle)) return middle;
  std::optional<Cell> nearest;
  for (int y = -kFarthest; y <= kFarthest; ++y) {
    for (int x = -kFarthest; x <= kFarthest; ++x) {
      const Cell cell = middle + Cell{x, y};
      if (!grid_->is_free(cell)) continue;
      if (!nearest || distance(centre_of(cell), exact) < distance(centre_of(*nearest), exact)) nearest = cell;
    }
  }
  return nearest;
}

}  // namespace fleetpact::jobs
