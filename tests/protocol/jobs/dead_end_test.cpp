#include "protocol/jobs/dead_end.hpp"

#include <catch2/catch.hpp>

namespace fleetpact::jobs {

TEST_CASE("a dead end reaches to the last place that all must pass") {
  const Grid grid = Grid::from_rows({"@.@@@@@@...@", "@.@@.@@@...@", "@.@@.@@@@.@@", "............",
                                     "............", "............", "............", "............"});
  const auto depth = [&](Cell cell) { return dead_end_depth(grid, cell, 1, 12); };
  CHECK(depth({1, 0}) == 3);
  CHECK(depth({1, 1}) == 2);
  CHECK(depth({1, 2}) == 1);
  CHECK(depth({4, 1}) == 2);
  CHECK(depth({9, 0}) == 3);
  CHECK(depth({6, 5}) == 0);
  CHECK(depth({11, 7}) == 0);
  CHECK(dead_end_depth(Grid::from_rows({"...", "..."}), {0, 0}, 1, 12) == 0);
  CHECK(dead_end_depth(Grid::from_rows({"....", ".@@.", "...."}), {1, 0}, 1, 12) == 0);
  CHECK(dead_end_depth(Grid::from_rows({"......"}), {0, 0}, 1, 12) == 0);
}

}  // namespace fleetpact::jobs
