// Section 3 of the paper: closures, conflicts, the plan Q and progress.
#include <catch2/catch.hpp>

#include "protocol/methods/discof/closure.hpp"
#include "protocol/methods/discof/decide.hpp"
#include "protocol/methods/discof/local/two_hop_intents.hpp"
#include "protocol/methods/discof/progress.hpp"

namespace fleetpact::discof {
namespace {

Path through(const std::vector<Cell>& cells) {
  Path path(cells.front());
  for (int step = 1; step < std::ssize(cells); ++step)
    path.end_at(step, cells[static_cast<std::size_t>(step)]);
  return path;
}

Intent intent(std::uint32_t robot, const std::vector<Cell>& cells) {
  return {
      .robot = RobotId{robot}, .path = through(cells), .goal = cells.back(), .ballot = {1, RobotId{robot}}};
}

TEST_CASE("figure 1: two outer closures, of which one has an inner closure") {
  constexpr int kLambda = 2;
  constexpr int kBeta = 2;
  const Grid grid = Grid::from_rows(std::vector(6, std::string(8, '.')));
  const Intent r1 = intent(1, {{0, 0}, {1, 0}, {2, 0}});
  const Intent r2 = intent(2, {{2, 4}, {1, 4}, {0, 4}});
  const Intent r3 = intent(3, {{4, 4}, {5, 4}, {6, 4}});
  const Intent r4 = intent(4, {{5, 3}, {5, 4}, {5, 5}});
  const std::vector<Cell> cells{r1.path.now(), r2.path.now(), r3.path.now(), r4.path.now()};

  // r2 reaches r4 only through r3.
  CHECK(std::ranges::count(local_window(grid, r2.path.now(), kLambda), r4.path.now()) == 0);
  CHECK(outer_closure(grid, cells, 1, kLambda) == std::vector<std::size_t>{1, 2, 3});
  CHECK(outer_closure(grid, cells, 0, kLambda) == std::vector<std::size_t>{0});

  CHECK(predictable_conflict(r3.path, r4.path, kBeta) == 1);
  CHECK(inner_closure(r3, std::vector{&r2, &r4}, kBeta) == std::vector{&r3, &r4});
  CHECK(inner_closure(r2, std::vector{&r3, &r4}, kBeta).empty());
  CHECK(inner_closure(r1, {}, kBeta).empty());
}

TEST_CASE("a window counts steps over free cells, so it does not reach through a wall") {
  const Grid grid = Grid::from_rows({".@.", ".@.", "..."});
  CHECK(local_window(grid, {0, 0}, 2) == std::vector<Cell>{{0, 0}, {0, 1}, {0, 2}});
}

TEST_CASE("a swap is a conflict, following is none, and nothing counts beyond the horizon") {
  const Path east = through({{0, 0}, {1, 0}, {2, 0}, {3, 0}});
  CHECK(predictable_conflict(east, through({{3, 0}, {2, 0}, {1, 0}}), 4) == 2);
  CHECK_FALSE(predictable_conflict(east, through({{1, 0}, {2, 0}, {3, 0}, {4, 0}}), 8));
  CHECK(predictable_conflict(east, Path({3, 0}), 3) == 3);
  CHECK_FALSE(predictable_conflict(east, Path({3, 0}), 2));
}

TEST_CASE("a path survives the wire") {
  const Path path = through({{7, 5}, {7, 5}, {8, 5}, {8, 4}, {7, 4}, {7, 5}});
  CHECK(wire::decode<Path>(wire::encode(path)) == path);
  CHECK_THROWS_AS(wire::decode<Path>(wire::encode(std::vector{7, 5, 6})), wire::Malformed);
}

TEST_CASE("Q waits a step rather than meet another robot on a crossing") {
  const Rules rules(std::make_shared<const Grid>(Grid::from_rows({"@.@", "...", "@.@"})));
  const CostToGo way(rules.grid(), nullptr, {2, 1}, {0, 1});
  const Intent other = intent(1, {{1, 0}, {1, 1}, {1, 2}});
  Subject subject{.intent = intent(0, {{0, 1}, {1, 1}, {2, 1}}),
                  .aim = {&way},
                  .rank = {1, RobotId{0}},
                  .record = 2 * kStep};

  CHECK(decide(rules, subject, std::vector{&other}, Phase::window));
  CHECK(subject.intent.path == through({{0, 1}, {0, 1}, {1, 1}, {2, 1}}));
  CHECK(promises_progress(subject.intent, std::vector{&other}, rules.horizon));
}

TEST_CASE("equation 2 sums over the robots in conflict, so one may give ground for another") {
  Intent yielding = intent(0, {{1, 0}, {1, 0}});
  Intent passing = intent(1, {{0, 0}, {1, 0}});
  yielding.gain = -2;
  passing.gain = GENERATE(2, 3);
  CHECK(promises_progress(yielding, std::vector{&passing}, 4) == (passing.gain > 2));
}

TEST_CASE("winning back lost ground is no progress, and time lost to a fault is no live-lock") {
  const bool hindered = GENERATE(false, true);
  Progress progress(5);
  for (int tick = 0; tick < 100; ++tick) progress.observe(5 + (tick % 3), true, hindered);
  CHECK(progress.live_locked() == !hindered);
  progress.observe(4, true, false);
  CHECK_FALSE(progress.live_locked());
}

TEST_CASE("escapes run out unless they lead to progress") {
  Progress progress(5);
  progress.observe(5, true, false);
  for (int escape = 0; escape < 100; ++escape) progress.attempted();
  CHECK(progress.out_of_escapes());
  CHECK(progress.live_locked());
  progress.observe(4, true, false);
  CHECK_FALSE(progress.out_of_escapes());
}

TEST_CASE("a stream of passers-by is no live-lock, but the same crowd for ever is") {
  const auto ticks_to_lock = [](std::uint32_t crowd) {
    Progress progress(kStep);
    std::uint32_t ticks = 0;
    for (; !progress.live_locked(); ++ticks) {
      const Intent passer = intent(ticks % crowd, {{0, 0}, {1, 0}});
      progress.meet(std::vector{&passer});
      progress.observe(kStep, false, false);
    }
    return ticks;
  };
  CHECK(ticks_to_lock(8) == ticks_to_lock(1));
  CHECK(ticks_to_lock(300) > 300);
  CHECK(ticks_to_lock(1'000'000) < 2000);
}

TEST_CASE("relayed intents add each robot that is out of sight once, and tell of its conflicts") {
  const Intent mine = intent(1, {{0, 0}, {1, 0}, {2, 0}, {3, 0}});
  const Intent sensed = intent(2, {{3, 1}, {3, 2}});
  const Path oncoming = through({{6, 0}, {5, 0}, {4, 0}, {3, 0}});
  const std::vector view{&sensed};
  local::TwoHopIntents two_hop;
  two_hop.open(view);
  const auto hear = [&](std::uint32_t robot, const Path& path) {
    return two_hop.receive(std::vector<local::RelayedPath>{{RobotId{robot}, path}}, mine, 8).size();
  };
  CHECK(hear(1, oncoming) == 0);
  CHECK(hear(2, oncoming) == 0);
  CHECK(hear(3, Path({5, 2})) == 1);
  CHECK(hear(4, oncoming) == 1);
  CHECK(hear(4, oncoming) == 0);
  CHECK(hear(5, Path({50, 2})) == 0);
  REQUIRE(two_hop.view().size() == 3);
  CHECK(two_hop.view().back()->path == oncoming);
  two_hop.open(view);
  CHECK(two_hop.view().size() == 1);
}

}  // namespace
}  // namespace fleetpact::discof
