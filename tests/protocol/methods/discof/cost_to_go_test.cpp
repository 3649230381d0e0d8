#include <catch2/catch.hpp>
#include <map>

#include "protocol/methods/discof/navigator.hpp"
#include "tests/protocol/methods/discof/tabletop.hpp"

namespace fleetpact::discof::testing {
namespace {

/// The prices to the goal by Bellman and Ford's relaxation, which shares nothing with CostToGo's search.
std::map<Cell, int> relaxed(const Grid& grid, const CostToGo& way) {
  std::map<Cell, int> prices;
  for (const Cell cell : grid.free_cells()) prices[cell] = cell == way.goal() ? 0 : kUnreachable;
  for (std::size_t pass = 0; pass < prices.size(); ++pass) {
    for (auto& [cell, price] : prices) {
      for (const Cell next : grid.neighbours(cell))
        price = std::min(price, prices[next] + way.price(cell, next));
    }
  }
  return prices;
}

TEST_CASE("a way gives the cheapest price from every cell, in whatever order it is asked") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const Grid grid = grown_grid(random, 20, 60, 0.5);
    const Conventions conventions(grid);
    std::vector<Cell> cells = grid.free_cells();
    random.shuffle(cells);
    const Cell wall = cells[2];
    const CostToGo way(grid, &conventions, cells[0], cells[1],
                       std::vector<Toll>{{wall, kUnreachable}, {cells[3], 40}, {cells[4], 500}});
    const std::map<Cell, int> expected = relaxed(grid, way);
    for (const Cell cell : cells)
      REQUIRE(way.from(cell) == (cell == wall ? kUnreachable : expected.at(cell)));
  }
}

TEST_CASE("a way whose tolls are raised as it goes gives the prices of one that is searched afresh") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const Grid grid = grown_grid(random, 40, 600, 0.5);
    const Conventions conventions(grid);
    const std::vector<Cell> cells = grid.free_cells();
    const auto any_cell = [&] { return cells[random.below(cells.size())]; };
    const Cell goal = any_cell();
    CostToGo way(grid, &conventions, goal, any_cell());
    std::vector<Toll> tolls;
    for (int change = 0; change < 12; ++change) {
      tolls.push_back({any_cell(), random.below(8) == 0 ? kUnreachable : random.below(600)});
      way.raise(std::span(tolls).last(1), any_cell());
      const CostToGo afresh(grid, &conventions, goal, goal, tolls);
      for (int question = 0; question < change; ++question) {
        const Cell cell = any_cell();
        REQUIRE(way.from(cell) == afresh.from(cell));
      }
    }
  }
}

TEST_CASE("a patchwork keeps what is written anywhere, and holds memory only for that") {
  Random random(1);
  SparseCellMap patchwork;
  std::map<Cell, std::uint32_t> written;
  for (std::uint32_t number = 1; number <= 200; ++number) {
    const Cell cell{5000 + random.below(200), random.below(200)};
    written[cell] = patchwork.at(cell) = number;
  }
  for (const auto& [cell, number] : written) REQUIRE(patchwork.get(cell) == number);
  CHECK(patchwork.get({0, 0}) == 0);
  const std::size_t before = patchwork.bytes();
  patchwork.revise([&](Cell cell, std::uint32_t number) { return written.at(cell) == 200 ? number : 0; });
  CHECK(patchwork.bytes() < before / 10);
  for (const auto& [cell, number] : written) REQUIRE(patchwork.get(cell) == (number == 200 ? number : 0));
}

TEST_CASE("neighbouring lanes run opposite ways, whatever their pitch") {
  const std::size_t shelf = GENERATE(1, 2, 3);
  std::vector<std::string> rows{"......"};
  rows.insert(rows.end(), shelf, ".@@@@.");
  rows.emplace_back("......");
  rows.insert(rows.end(), shelf, ".@@@@.");
  const Grid grid = Grid::from_rows(rows);
  const Conventions conventions(grid);
  const auto eastward = [&](int y) { return conventions.toll(grid.index({3, y}), 0) == 0; };
  CHECK(eastward(0) != eastward(static_cast<int>(shelf) + 1));
}

TEST_CASE("a bottleneck is a cell that cannot be passed round its corners") {
  const Grid grid = Grid::from_rows({"...@...", ".......", "...@..."});
  CHECK(is_bottleneck(grid, {3, 1}));
  CHECK(is_bottleneck(grid, {2, 1}));
  CHECK_FALSE(is_bottleneck(grid, {1, 1}));
  CHECK_FALSE(is_bottleneck(grid, {0, 0}));
}

int ticks_to_arrive(Tabletop& table, Cell goal) {
  int ticks = 0;
  for (; table.cells().front() != goal && ticks < 100; ++ticks) REQUIRE(table.step());
  return ticks;
}

TEST_CASE("a robot backs out of an aisle rather than move one that rests in it") {
  const std::string approach(40, '.');
  const std::string wall(40, '@');
  const Instance aisles =
      drawn({"a" + approach + ".....b...", "@" + wall + ".@@@@@@@.", "@" + wall + "........."},
            {"." + approach + ".....b..a"});
  Setting setting = tabletop_setting(GENERATE(ArbiterKind::local, ArbiterKind::central), 64);
  setting.range = 4;
  Tabletop table(aisles, setting);
  for (int tick = 0; tick < 60; ++tick) {
    REQUIRE(table.step());
    REQUIRE(table.cells()[1] == Cell{46, 0});
  }
  CHECK(table.cells()[0] == Cell{49, 0});
}

TEST_CASE("no number of robots that stand in the only way makes a robot wait for a live-lock") {
  const bool resting = GENERATE(true, false);
  const std::vector<std::string> starts{"abcd..", "@efg..", "@....."};
  const Instance block = drawn(
      starts, resting ? std::vector<std::string>{".bcda.", "@efg.."} : std::vector<std::string>{"....a."});
  Tabletop table(block, tabletop_setting(GENERATE(ArbiterKind::local, ArbiterKind::central), 64));
  CHECK(ticks_to_arrive(table, {4, 0}) <= 16);
}

}  // namespace
}  // namespace fleetpact::discof::testing
