#include "protocol/methods/discof/guidance.hpp"

#include <catch2/catch.hpp>

#include "geometry/hash.hpp"
#include "protocol/methods/discof/closure.hpp"
#include "protocol/methods/discof/lane.hpp"
#include "protocol/safety/grid_ledger.hpp"

namespace fleetpact::discof {
namespace {

TEST_CASE("in heavy traffic the two lanes of a passage run opposite ways, and those in it go first") {
  std::vector<std::string> rows(8, "........@@@@........");
  rows[3] = rows[4] = std::string(20, '.');
  const Grid grid = Grid::from_rows(rows);
  const Guidance guidance(grid);
  const Conventions& heavy = guidance.conventions(GENERATE(1, 2, 3));
  const auto east_less_west = [&](int y) {
    return heavy.toll(grid.index({10, y}), 0) - heavy.toll(grid.index({10, y}), 2);
  };
  CHECK(east_less_west(3) * east_less_west(4) < -kStep * kStep);
  CHECK(heavy.head_start(grid.index({10, 3})) > 0);
  CHECK(heavy.head_start(grid.index({0, 0})) == 0);
}

TEST_CASE("every map has guidance, with cells that are cut off too") {
  const Grid grid = Grid::from_rows({GENERATE(as<std::string>{}, ".", ".@.", "..@.@...")});
  CHECK(Guidance(grid).conventions(3).toll(0, 2) <= 8 * kStep);
}

TEST_CASE("only robots under way make a crowd, and it is remembered for a while") {
  const Grid grid = Grid::from_rows({"...", "..."});
  Intent other = presumed_intent(RobotId{1}, {1, 0});
  const std::array<const Intent*, 1> view{&other};
  Crowding crowding;
  const auto level_after = [&](int ticks, View others) {
    for (; ticks > 0; --ticks) crowding.observe(grid, 4, {0, 0}, others);
    return crowding.level();
  };
  CHECK(level_after(5, view) == 0);
  other.goal = Cell{2, 1};
  CHECK(level_after(200, view) == 2);
  CHECK(level_after(50, {}) == 1);
  CHECK(level_after(500, {}) == 0);
}

TEST_CASE("a step leaves a dead end only if there is no other way out") {
  const Grid grid = Grid::from_rows({"@@...", "...@.", "@@..."});
  CHECK(leaves_dead_end(grid, {0, 1}, {1, 1}));
  CHECK(leaves_dead_end(grid, {1, 1}, {2, 1}));
  CHECK_FALSE(leaves_dead_end(grid, {1, 1}, {0, 1}));
  CHECK_FALSE(leaves_dead_end(grid, {4, 1}, {4, 0}));
  CHECK_FALSE(leaves_dead_end(Grid::from_rows({"..", ".."}), {0, 0}, {1, 0}));
}

TEST_CASE("two paths first meet where equation 1 first holds, anywhere on a map") {
  Random random(1);
  const auto walk_from = [&](Cell start) {
    Path path(start);
    for (int step = 1; step <= kMaxHorizon; ++step) {
      if (random.below(5) > 0) path.end_at(step, path[step - 1] + kDirections[random.below(4)]);
    }
    return path;
  };
  int met = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const Cell start{250 + random.below(12), 505 + random.below(12)};
    const Path a = walk_from(start);
    const Path b = walk_from(start + Cell{random.below(3) + (256 * random.below(2)), random.below(3)});
    std::optional<int> first;
    for (int step = kMaxHorizon; step > 0; --step) first = conflict_at(a, b, step) ? step : first;
    REQUIRE(predictable_conflict(a, b, kMaxHorizon) == first);
    met += first ? 1 : 0;
  }
  CHECK(met > 100);
}

TEST_CASE("the centre keeps no robot waiting for a grant that the tick has no rounds for") {
  std::vector<Sighting> queue;
  for (int place = 0; place < 6; ++place)
    queue.push_back({RobotId{static_cast<std::uint32_t>(place)}, {place + 1, 0}});
  std::vector<GridLedger::Wish> wishes;
  for (const Sighting& body : queue) wishes.push_back({body.robot, body.cell - Cell{1, 0}, queue});
  const int longest = GENERATE(1, 2, 5, 9);
  GridLedger ledger(/*lockstep=*/true);
  int granted = 0;
  std::optional<GridLedger::Grant> next = ledger.open(wishes, longest).at(0);
  for (; next; next = ledger.confirmed(next->robot)) ++granted;
  CHECK(granted == std::min(longest, 6));
  for (const Sighting& body : queue) CHECK(ledger.promised(body.robot) == (body.cell.x <= longest));
}

}  // namespace
}  // namespace fleetpact::discof
