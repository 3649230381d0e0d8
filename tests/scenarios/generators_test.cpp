#include <catch2/catch.hpp>

#include <algorithm>
#include <set>

#include "protocol/core/method.hpp"
#include "scenarios/fleets/draw_fleet.hpp"
#include "scenarios/maps/warehouse.hpp"

namespace fleetpact {
namespace {

using Arrangement = std::vector<Cell>;

std::pair<Arrangement, Arrangement> ends_of(const std::vector<Mission>& fleet) {
  Arrangement starts;
  Arrangement goals;
  for (const Mission& robot : fleet) {
    starts.push_back(cell_at(robot.start.position));
    goals.push_back(cell_at(robot.goals.at(0)));
  }
  return {starts, goals};
}

/// Tries every arrangement that single moves can reach.
bool is_solvable(const Grid& grid, const Arrangement& starts, const Arrangement& goals) {
  std::set<Arrangement> seen{starts};
  std::vector<Arrangement> open{starts};
  while (!open.empty() && !seen.contains(goals)) {
    const Arrangement now = std::move(open.back());
    open.pop_back();
    for (std::size_t robot = 0; robot < now.size(); ++robot) {
      for (const Cell next : grid.neighbours(now[robot])) {
        if (std::ranges::count(now, next) > 0) continue;
        Arrangement then = now;
        then[robot] = next;
        if (seen.insert(then).second) open.push_back(then);
      }
    }
  }
  return seen.contains(goals);
}

TEST_CASE("the search that judges drawn fleets can say no") {
  CHECK_FALSE(is_solvable(Grid::from_rows({"...."}), {{0, 0}, {3, 0}}, {{3, 0}, {0, 0}}));
}

TEST_CASE("a drawn fleet is solvable on any grid, however full") {
  const std::vector<std::vector<std::string>> floors{
      {"......."},           {"...", ".@.", "..."},  {"...", "..."},        {"@.@@@@", "......"},
      {".@.", "...", ".@."}, {"..@.@..", "@.@@@.@"}, {"@.@", "...", "@.@"}, {".@@.", "....", ".@@."}};
  for (const auto& rows : floors) {
    const Grid grid = Grid::from_rows(rows);
    for (std::size_t count = 1; count <= grid.free_cells().size(); ++count) {
      for (std::uint64_t seed = 0; seed < 12; ++seed) {
        CAPTURE(rows, count, seed);
        const auto [starts, goals] = ends_of(draw_fleet(grid, count, seed));
        REQUIRE(is_solvable(grid, starts, goals));
        if (rows.size() > 2 && count < grid.free_cells().size()) CHECK(starts != goals);
      }
    }
    CHECK_THROWS_AS(draw_fleet(grid, grid.free_cells().size() + 1, 1), BadInput);
  }
}

TEST_CASE("drawn robots have somewhere to go, even where they cannot pass or are packed tight") {
  const std::vector<std::pair<Grid, std::size_t>> cases{
      {warehouse(kLargeWarehouse), 20'000},
      {Grid::from_rows({std::string(200, '.')}), 10},
      {Grid::from_rows(std::vector<std::string>(10, std::string(10, '.'))), 98}};
  for (const auto& [grid, count] : cases) {
    const auto [starts, goals] = ends_of(draw_fleet(grid, count, 1));
    CHECK(std::set(starts.begin(), starts.end()).size() == count);
    CHECK(std::set(goals.begin(), goals.end()).size() == count);
    std::size_t steps = 0;
    for (std::size_t robot = 0; robot < count; ++robot) steps += manhattan(starts[robot], goals[robot]);
    CHECK(steps > 3 * count);
  }
}

TEST_CASE("the seed alone decides a drawn fleet") {
  const Grid grid = warehouse({});
  CHECK(draw_fleet(grid, 20, 1) == draw_fleet(grid, 20, 1));
  CHECK(draw_fleet(grid, 20, 1) != draw_fleet(grid, 20, 2));
}

TEST_CASE("a warehouse has the racks and aisles of its layout") {
  const Grid small = warehouse({.racks_across = 2,
                                .racks_down = 2,
                                .rack_length = 3,
                                .rack_depth = 1,
                                .aisle = 1,
                                .dock = 2,
                                .margin = 1});
  CHECK(small.rows() ==
        std::vector<std::string>{"...........", "..@@@.@@@..", "...........", "..@@@.@@@..", "..........."});
  const Grid large = warehouse(kLargeWarehouse);
  CHECK(std::pair(large.width(), large.height()) == std::pair(340, 160));
}

}  // namespace
}  // namespace fleetpact
