// Sensing, the referee, goals and costs, and how a run ends.
#include <catch2/catch.hpp>

#include "geometry/grid/distance_field.hpp"
#include "runtime/sim/scorecard.hpp"
#include "tests/runtime/scripted.hpp"

namespace fleetpact::test {
namespace {

using Kind = Fault::Kind;

void stand_still(const Call& /*call*/) {}

TEST_CASE("a robot senses those within so many steps over free cells") {
  Scenario scenario = drawn({"d.a@b", "..c..", "e...."}, 1);
  std::string sensed;
  const Registry registry = scripted([&](const Call& call) {
    for (const SensedBody& body : call.senses.bodies)
      sensed += call.is(0) ? scenario.robots[index_of(body.id)].name : "";
  });
  const auto [range, expected] =
      GENERATE(table<double, std::string>({{2, "cd"}, {3, "cd"}, {4, "bcde"}, {1e9, "bcde"}}));
  scenario.setting.range = range;
  run(scenario, registry);
  CHECK(sensed == expected);
}

TEST_CASE("sensing agrees with a distance field, at any range and at the edges of the map") {
  const int range = GENERATE(2, 5, 27, 28, 29, 60);
  Random random(range);
  std::vector<std::string> rows(33, std::string(70, '.'));
  for (std::string& row : rows)
    std::ranges::generate(row, [&random] { return random.below(5) == 0 ? '@' : '.'; });
  Scenario scenario = drawn(rows, 1);
  scenario.setting.range = range;
  const Grid& grid = *scenario.setting.map.grid;
  for (const Cell cell : grid.free_cells()) {
    if (random.below(16) == 0) scenario.robots.push_back({"", {}, {centre_of(cell)}, {{-1, -1}}, {}});
  }
  std::vector<bool> agreed;
  const Registry registry = scripted([&](const Call& call) {
    const DistanceField steps(grid, cell_at(call.senses.pose.position));
    std::vector<RobotId> near;
    for (std::uint32_t other = 0; other < scenario.robots.size(); ++other) {
      if (!call.is(other) && steps(cell_at(scenario.robots[other].start.position)) <= range)
        near.push_back(RobotId{other});
    }
    agreed.push_back(std::ranges::equal(call.senses.bodies, near, {}, &SensedBody::id));
  });
  run(scenario, registry, {.threads = 1});
  CHECK(agreed == std::vector(scenario.robots.size(), true));
}

TEST_CASE("the referee catches each kind of collision, and the world prevents none") {
  const auto [row, step, words] = GENERATE(table<std::string, Point, std::string>({
      {"a.b", {1, 0}, "tick 1: a and b are both in (1, 0)"},
      {"ab.", {1, 0}, "tick 1: a and b swap (0, 0) and (1, 0)"},
      {"a@.", {1, 0}, "tick 1: a hits the wall at (1, 0)"},
      {"a..", {-1, 0}, "tick 1: a hits the wall at (-1, 0)"},
      {"a..", {2, 0}, "tick 1: a jumps from (0, 0) to (2, 0)"},
      {"a..", {1, 1}, "tick 1: a jumps from (0, 0) to (1, 1)"},
      {"a..", {0.5, 0}, "tick 1: a jumps from (0, 0) to (0.5, 0)"},
      {"a..", {1e300, 0}, "tick 1: a jumps from (0, 0) to (1e+300, 0)"},
  }));
  const Point ahead = step;
  Recorder recorder;
  const Summary summary =
      run(drawn({row, "..."}, 5),
          scripted([ahead](const Call& call) { call.step(call.is(0) ? ahead : Point{} - ahead); }),
          {.observers = {&recorder}});
  CHECK(summary.status == Status::collision);
  CHECK(summary.collisions == 1);
  CHECK(summary.collision == words);
  CHECK(recorder.frames.back().poses[0].position == ahead);
}

TEST_CASE("following into a cell that is being left is no collision") {
  const Summary summary = run(drawn({"abc.ABC"}, 9), scripted(drive));
  CHECK(summary.status == Status::arrived);
  CHECK(summary.ticks == 4);
  CHECK(summary.sum_of_costs == 12);
}

TEST_CASE("the last motion of a tick counts, and its round is reported") {
  const Summary summary = run(drawn({".aA"}, 1), scripted([](const Call& call) {
                                call.step({call.round == Round{0} ? -1.0 : 1.0, 0});
                                if (call.round == Round{0}) call.effects.wake_by(Round{7});
                              }));
  CHECK(summary.status == Status::arrived);
  CHECK(summary.decision_rounds == 7);
}

TEST_CASE("a robot alone meets the lower bound, with a late start and repeated goals") {
  Scenario scenario = drawn({"a....", "b...."}, 50);
  scenario.robots[0].goals = {{0, 0}, {3, 0}, {3, 0}, {1, 0}};
  scenario.robots[0].depart = Tick{10};
  scenario.robots[1].goals.clear();
  const Summary summary = run(scenario, scripted(drive));
  CHECK(summary.arrived == 2);
  CHECK(summary.sum_of_costs == 16);
  CHECK(summary.lower_bound == 16);
  CHECK(summary.makespan == 16);
}

TEST_CASE("leaving the last goal undoes an arrival only while goals are held") {
  Scenario scenario = drawn({"aA....", "b....B"}, 9);
  scenario.setting.hold_goals = GENERATE(true, false);
  const Summary summary = run(scenario, scripted([](const Call& call) {
                                call.is(0) && call.senses_at(1) ? call.step({1, 0}) : drive(call);
                              }));
  CHECK(summary.sum_of_costs == (scenario.setting.hold_goals ? 3 : 1) + 5);
}

TEST_CASE("a run ends once every pending robot has given up, and says why") {
  const auto kind = GENERATE(Outlook::Kind::stuck, Outlook::Kind::unsolvable);
  const Summary summary = run(drawn({"a.....", "b....B"}, 99), scripted([kind](const Call& call) {
                                if (!call.is(0)) return drive(call);
                                call.effects.outlook = Outlook{kind, Tick{0}, "it is boxed in", {RobotId{1}}};
                              }));
  CHECK(summary.status == (kind == Outlook::Kind::stuck ? Status::stuck : Status::unsolvable));
  CHECK(summary.ticks == 5);
  CHECK(summary.pending == std::vector<Pending>{{"a", "it is boxed in: b"}});
}

TEST_CASE("evidence from before the end of a fault does not end a run") {
  Scenario scenario = drawn({"a."}, 99);
  scenario.faults = {{.kind = Kind::loss, .at = {10}, .until = Tick{20}}};
  const Summary summary =
      run(scenario, scripted([](const Call& call) {
            call.effects.outlook = Outlook{Outlook::Kind::stuck, call.senses.tick - 5, "no", {}};
          }));
  CHECK(summary.status == Status::stuck);
  CHECK(summary.ticks == 26);
}

TEST_CASE("nobody waits for a robot that is out for good") {
  Scenario scenario = drawn({"a..A", "b..B"}, 99);
  scenario.faults = {{.kind = GENERATE(Kind::crash, Kind::stall), .at = {1}, .target = RobotId{0}}};
  const Summary summary = run(scenario, scripted(drive));
  CHECK(summary.status == Status::stuck);
  CHECK(summary.ticks == 3);
  CHECK_THAT(summary.pending.at(0).reason, Catch::EndsWith("for good"));
}

TEST_CASE("the watchdog counts from the last departure") {
  Scenario scenario = drawn({"a."}, 9999);
  scenario.robots[0].depart = Tick{1500};
  const Summary summary = run(scenario, scripted(stand_still));
  CHECK(summary.status == Status::stuck);
  CHECK(summary.ticks == 1500 + kWatchdogTicks);
}

TEST_CASE("a run stops at its limit, or when told to") {
  std::atomic<bool> stop = false;
  const Registry registry = scripted([&stop](const Call& call) { stop = call.senses_at(5); });
  const Summary limited = run(drawn({"a."}, 3), registry, {.stop = &stop});
  CHECK((limited.status == Status::timeout && limited.ticks == 3 && !limited.interrupted));
  const Summary stopped = run(drawn({"a."}, 9), registry, {.stop = &stop});
  CHECK((stopped.status == Status::timeout && stopped.ticks == 6 && stopped.interrupted));
}

TEST_CASE("an unknown method is bad input") { CHECK_THROWS_AS(run(drawn({"a"}, 1), {}), BadInput); }

}  // namespace
}  // namespace fleetpact::test
