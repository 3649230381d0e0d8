#include "geometry/plane/lattice.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace fleetpact {

std::optional<Lattice> Lattice::over(const FloorPlan& floor, double reach, Point shift) {
  Lattice lattice;
  lattice.pitch_ = kPitch * reach;
  // The walls of a raster run along its own axes.
  if (const auto* raster = std::get_if<Raster>(&floor.source()))
    lattice.x_axis_ = direction_of(raster->origin.heading);
  Box box;
  for (const Segment& wall : floor.walls()) {
    if (floor.bounds().contains(wall.from)) box.add(lattice.in_cells(wall.from));
  }
  constexpr double kMostCells = 16e6;
  const Point size = box.size() + Point{2, 2};
  if (floor.walls().empty() || std::ceil(size.x) * std::ceil(size.y) > kMostCells) return std::nullopt;
  lattice.origin_ = lattice.in_metres(box.low + shift - Point{0.5, 0.5});
  lattice.grid_ = std::make_shared<const Grid>(
      lattice.cells_that_fit(floor, reach, static_cast<int>(size.x), static_cast<int>(size.y)));
  return lattice;
}

Grid Lattice::cells_that_fit(const FloorPlan& floor, double reach, int width, int height) const {
  const auto index = [width](Cell cell) { return (static_cast<std::size_t>(cell.y) * width) + cell.x; };
  // With this much room at both of its ends, an edge is clear.
  const double ample = norm({reach, pitch_ / 2});
  std::vector<double> room(index({0, height}));
  for (Cell cell; cell.y < height; ++cell.y) {
    double known = 0;
    for (cell.x = 0; cell.x < width; ++cell.x) {
      known = known - pitch_ >= ample ? known - pitch_ : floor.clearance(centre(cell));
      room[index(cell)] = known;
    }
  }
  std::vector<std::uint8_t> free(room.size());
  const Shape disc = Shape::disc(reach);
  for (Cell cell; cell.y < height; ++cell.y) {
    for (cell.x = 0; cell.x < width; ++cell.x) {
      free[index(cell)] = room[index(cell)] >= reach ? 1 : 0;
      for (const Cell before : {cell - Cell{1, 0}, cell - Cell{0, 1}}) {
        if (before.x < 0 || before.y < 0 || free[index(cell)] == 0 || free[index(before)] == 0) continue;
        // A grid cannot block an edge, so it loses the tighter of the edge's ends.
        const std::size_t tighter = index(room[index(cell)] < room[index(before)] ? cell : before);
        if (room[tighter] < ample && !floor.fits({disc, {centre(before)}, {centre(cell)}}, 0))
          free[tighter] = 0;
      }
    }
  }
  return {width, height, std::move(free)};
}

}  // namespace fleetpact
