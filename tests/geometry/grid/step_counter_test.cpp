#include "geometry/grid/step_counter.hpp"

#include <catch2/catch.hpp>

#include "geometry/grid/distance_field.hpp"
#include "geometry/hash.hpp"

namespace fleetpact {
namespace {

TEST_CASE("A* counts the same steps as a breadth-first search") {
  Random random(GENERATE(range(0, 10)));
  std::vector<std::uint8_t> free(std::size_t{15} * 12);
  for (std::uint8_t& cell : free) cell = random.below(3) == 0 ? 0 : 1;
  const Grid grid(15, 12, free);
  const std::vector<Cell> cells = grid.free_cells();
  const DistanceField distance(grid, cells[random.below(cells.size())]);
  StepCounter steps(grid);
  for (const Cell cell : cells) REQUIRE(steps.between(cell, distance.goal()) == distance(cell));
}

}  // namespace
}  // namespace fleetpact
