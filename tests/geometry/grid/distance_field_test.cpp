#include "geometry/grid/distance_field.hpp"

#include <catch2/catch.hpp>

#include "geometry/hash.hpp"

namespace fleetpact {

TEST_CASE("a distance field goes round walls and knows what is cut off") {
  const Grid grid = Grid::from_rows({"...@.", ".@.@.", ".@.@."});
  const DistanceField distance(grid, {0, 2});
  CHECK(distance({0, 2}) == 0);
  CHECK(distance({2, 2}) == 6);
  CHECK(distance({1, 1}) == kUnreachable);
  CHECK(distance({4, 0}) == kUnreachable);
  CHECK(distance({-1, 0}) == kUnreachable);
  CHECK(DistanceField(grid, {0, 2}, {{1, 0}})({2, 2}) == kUnreachable);
}

TEST_CASE("a distance is one more than its best neighbour's, in whatever order cells are asked") {
  Random random(1);
  std::vector<std::uint8_t> free(std::size_t{70} * 45);
  for (std::uint8_t& flag : free) flag = random.unit() < 0.75 ? 1 : 0;
  const Grid grid(70, 45, free);
  std::vector<Cell> cells = grid.free_cells();
  random.shuffle(cells);
  const DistanceField distance(grid, cells.back());
  cells.pop_back();
  for (const Cell cell : cells) {
    int best = kUnreachable;
    for (const Cell next : grid.neighbours(cell)) best = std::min(best, distance(next) + 1);
    REQUIRE(distance(cell) == best);
  }
}

TEST_CASE("distances beyond sixteen bits are exact") {
  const Grid lane = Grid::from_rows({std::string(70'000, '.')});
  const DistanceField distance(lane, {0, 0});
  for (const int x : {69'999, 65'532, 65'533, 65'534, 65'535}) CHECK(distance({x, 0}) == x);
}

}  // namespace fleetpact
