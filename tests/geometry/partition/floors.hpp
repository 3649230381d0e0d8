// Floors with doors, lanes and dead ends, for robots of kRadius.
#pragma once

#include "tests/geometry/plane/samples.hpp"

namespace fleetpact::test {

inline constexpr double kRadius = 0.3;

using SharedFloor = std::shared_ptr<const FloorPlan>;

inline SharedFloor two_doors() { return floor_of(box(0, 0, 10, 5), {box(4, 0.8, 6, 4.2)}); }

/// A room, and a blind lane along y = 2.
inline SharedFloor dead_end() {
  return floor_of({{0, 0}, {4, 0}, {4, 1.6}, {8, 1.6}, {8, 2.4}, {4, 2.4}, {4, 4}, {0, 4}});
}

/// Two square rings of lane that cross at (3.2, 3.2).
inline SharedFloor figure_eight() {
  return floor_of({{0, 0}, {3.6, 0}, {3.6, 2.8}, {6.4, 2.8}, {6.4, 6.4}, {2.8, 6.4}, {2.8, 3.6}, {0, 3.6}},
                  {box(0.8, 0.8, 2.8, 2.8), box(3.6, 3.6, 5.6, 5.6)});
}

/// Cells of 1 m, of which a quarter are blocked: a tangle of lanes, crossings and dead ends.
inline SharedFloor rubble(Random& random, int side) {
  std::vector<std::string> rows(side, std::string(side, '.'));
  for (std::string& row : rows) {
    for (char& cell : row) cell = random.below(4) == 0 ? '@' : '.';
  }
  return std::make_shared<const FloorPlan>(Raster{std::make_shared<const Grid>(Grid::from_rows(rows))});
}

/// `floor` as a scanner would map it: in pixels, at a slant, and with noise along the walls.
inline SharedFloor scanned(const FloorPlan& floor, Random& random) {
  constexpr double kPixel = 0.05;
  const int side =
      static_cast<int>(1.3 * std::max(floor.bounds().size().x, floor.bounds().size().y) / kPixel);
  const Pose origin{floor.bounds().low - Point{0.3, 2.2}, 0.2};
  std::vector<std::string> rows(side, std::string(side, '@'));
  for (Cell cell; cell.y < side; ++cell.y) {
    for (cell.x = 0; cell.x < side; ++cell.x) {
      const Point noise{uniform(random, -0.03, 0.03), uniform(random, -0.03, 0.03)};
      if (floor.is_free(noise + to_world(origin, kPixel * (centre_of(cell) + Point{0.5, 0.5}))))
        rows[cell.y][cell.x] = '.';
    }
  }
  return std::make_shared<const FloorPlan>(
      Raster{std::make_shared<const Grid>(Grid::from_rows(rows)), kPixel, origin});
}

/// Polygons, cells or pixels, by turns.
inline SharedFloor any_floor(std::uint64_t seed) {
  Random random(seed);
  if (seed % 3 == 0) return rubble(random, 9);
  const SharedFloor floor = cluttered(random, 12);
  return seed % 3 == 1 ? floor : scanned(*floor, random);
}

}  // namespace fleetpact::test
