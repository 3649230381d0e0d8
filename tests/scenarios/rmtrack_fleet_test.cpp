// Whole fleets under RMTRACK, with bodies and a radio. The model alone is in tests/protocol/methods/rmtrack.
#include <fmt/core.h>

#include <catch2/catch.hpp>

#include <numbers>

#include "geometry/hash.hpp"
#include "protocol/methods/rmtrack/method.hpp"
#include "runtime/sim/run.hpp"
#include "scenarios/read_scenario.hpp"

namespace fleetpact {
namespace {

constexpr const char* kEmptyRoom = "map: {boundary: [[-10,-10],[10,-10],[10,10],[-10,10]]}\n";

Scenario read_fleet(const std::string& arbiter, const std::string& text, double range = 30) {
  const std::string head = fmt::format(
      "method: rmtrack\ntick: 0.2\nmax_ticks: 4000\narbiter: {}\nradio: {{range: {}}}\n", arbiter, range);
  return read_scenario(parse_document(head + text, {.name = "test.yaml"}), {rmtrack::method()});
}

Summary run_it(const Scenario& scenario) {
  return run(scenario, {rmtrack::method()}, {.execution = RunOptions::Execution::calling_thread});
}

std::string either_arbiter() { return GENERATE(as<std::string>{}, "local", "central"); }

/// Six bent routes that all cross near the middle, each robot with a delay of its own.
Scenario knot(const std::string& arbiter, std::uint64_t seed) {
  Random random(seed);
  std::string robots = "robots:\n";
  std::string faults = "faults:\n";
  for (int robot = 0; robot < 6; ++robot) {
    const double angle = std::numbers::pi * robot / 3;
    const Point start = 6 * direction_of(angle);
    const Point goal = -6 * direction_of(angle + 0.5);
    robots +=
        fmt::format("- {{id: r{}, start: [{}, {}], route: [[{}, {}]], goal: [{}, {}]}}\n", robot, start.x,
                    start.y, (3 * random.unit()) - 1.5, (3 * random.unit()) - 1.5, goal.x, goal.y);
    faults += fmt::format("- {{kind: stall, target: r{}, probability: {}}}\n", robot, 0.85 * random.unit());
  }
  return read_fleet(arbiter, fmt::format("{}seed: {}\n{}{}", kEmptyRoom, seed, robots, faults));
}

TEST_CASE("rmtrack: concurrent flips under random delays and loss never deadlock", "[rmtrack]") {
  const std::string arbiter = either_arbiter();
  std::int64_t flips = 0;
  std::int64_t refused = 0;
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    CAPTURE(arbiter, seed);
    Scenario scenario = knot(arbiter, seed);
    scenario.faults.push_back({.kind = Fault::Kind::loss, .at = {2}, .probability = seed % 2 == 0 ? 0.3 : 0});
    const Summary summary = run_it(scenario);
    CHECK(summary.status == Status::arrived);
    // A deadlock would have been repaired, with new trajectories.
    CHECK(summary.counters.at("trajectories") == 6);
    flips += summary.counters.at("flips");
    refused += summary.counters.at("flips_refused");
  }
  CHECK(flips > 12);
  CHECK(refused > 0);
}

TEST_CASE("rmtrack: labels outlive the crash of a robot or of the arbiter", "[rmtrack]") {
  Scenario scenario = knot(either_arbiter(), 3);
  scenario.faults.push_back({.kind = Fault::Kind::crash, .at = {25}, .until = {{35}}, .target = RobotId{2}});
  scenario.faults.push_back({.kind = Fault::Kind::crash, .at = {50}, .until = {{55}}, .target = kArbiter});
  const Summary summary = run_it(scenario);
  CHECK(summary.status == Status::arrived);
  CHECK(summary.counters.at("trajectories") == 6);
}

TEST_CASE("rmtrack: a fleet that forgets every label plans again", "[rmtrack]") {
  Scenario scenario = knot(either_arbiter(), 3);
  scenario.faults.push_back({.kind = Fault::Kind::crash, .at = {40}, .until = {{42}}});
  const Summary summary = run_it(scenario);
  CHECK(summary.status == Status::arrived);
  CHECK(summary.counters.at("trajectories") > 6);
}

TEST_CASE("rmtrack: starts and goals in each other's way", "[rmtrack]") {
  const std::string bay = "map: {grid: ['@@@@.@@@@', '.........']}\n";
  const std::string swap = "robots: [{start: [0,1], goal: [8,1]}, {start: [8,1], goal: [0,1]}]";
  const std::string text = GENERATE_COPY(
      kEmptyRoom + swap, bay + swap, bay + "defaults: {accel: 1, trips: 3}\n" + swap,
      bay + "robots: [{start: [0,1], goal: [8,1]}, {start: [6,1]}]",
      std::string(kEmptyRoom) + "robots: [{start: [0,0], goal: [1,0]}, {start: [9,0], goals: [[1,0],[9,5]]}]",
      bay + "robots: [{start: [0,1], goal: [8,1], depart: 40}, {start: [3,1], goal: [5,1]}]",
      kEmptyRoom + ("defaults: {footprint: [[-0.3,-0.2],[0.5,0],[-0.3,0.2]]}\n" + swap),
      std::string(kEmptyRoom) +
          "hold_goals: false\nrobots: [{start: [0,0], goal: [5,5]}, {start: [9,0], goal: [5,5]}]",
      std::string(kEmptyRoom) + "robots: [{start: [0,0], goal: [-5,3]}, {start: [0.6,0], goal: [-5,-3]}]",
      std::string(kEmptyRoom) +
          "robots: [{start: [0,-3], route: [], goal: [0,0]},\n"
          "         {start: [-5,0], route: [], goal: [5,0], depart: 40}]");
  const std::string arbiter = either_arbiter();
  CAPTURE(arbiter, text);
  CHECK(run_it(read_fleet(arbiter, text)).status == Status::arrived);
}

TEST_CASE("rmtrack: robots that planned out of range sort it out when they meet", "[rmtrack]") {
  const std::string robots =
      GENERATE("robots: [{start: [-9,0], goal: [9,0]}, {start: [9,0], goal: [-9,0]}]",
               // The second leg ends on a robot that is heard of only by relay.
               "robots: [{start: [0,0], goals: [[0,1],[3,0]]}, {start: [1.5,0]}, {start: [3,0]}]",
               "robots: [{start: [-6,4], route: [[-4,0],[4,0]], goal: [6,4]}, {start: "
               "[6,-4], route: [[4,0],[-4,0]], goal: [-6,-4]}]");
  CHECK(run_it(read_fleet("local", kEmptyRoom + robots, 2)).status == Status::arrived);
}

TEST_CASE("rmtrack: a robot that stands against another gets away in any direction", "[rmtrack]") {
  // Some of these graze the other by less than the planner minds, and by more than the safety guard allows.
  const double x = GENERATE(-0.1, 0.0, 0.02, 0.1, 0.2, 3.0);
  CAPTURE(x);
  const std::string robots = fmt::format("robots: [{{start: [0,0], goal: [{},8]}}, {{start: [0.601,0]}}]", x);
  CHECK(run_it(read_fleet("central", kEmptyRoom + robots)).status == Status::arrived);
}

TEST_CASE("rmtrack: the others go round a robot that has crashed for good", "[rmtrack]") {
  const Summary summary = run_it(read_fleet(either_arbiter(), std::string(kEmptyRoom) + R"(
robots: [{id: dead, start: [0,-3], goal: [0,5]}, {id: b, start: [-9,0], goal: [9,0]}]
faults: [{kind: crash, target: dead, at: 15}])"));
  CHECK(summary.status == Status::stuck);
  REQUIRE(summary.pending.size() == 1);
  CHECK(summary.pending[0].robot == "dead");
}

TEST_CASE("rmtrack: a run with no way through soon ends, and says why", "[rmtrack]") {
  const std::string arbiter = either_arbiter();
  const Summary blocked = run_it(read_fleet(arbiter, R"(
map: {grid: ['......']}
robots: [{id: east, start: [0,0], goal: [5,0]}, {id: west, start: [5,0], goal: [0,0]}])"));
  CHECK(blocked.status == Status::stuck);
  CHECK(blocked.ticks < 50);
  CHECK_THAT(blocked.pending.at(0).reason, Catch::EndsWith("in its way: west"));

  const Summary walled =
      run_it(read_fleet(arbiter, "map: {grid: ['..@..']}\nrobots: [{start: [0,0], goal: [4,0]}]"));
  CHECK(walled.status == Status::unsolvable);
}

TEST_CASE("rmtrack: an agreement may take many ticks of a single round", "[rmtrack]") {
  Scenario scenario = knot("local", 1);
  scenario.setting.rounds = 1;
  CHECK(run_it(scenario).status == Status::arrived);
  scenario.setting.arbiter = ArbiterKind::central;
  CHECK_THROWS_WITH(run_it(scenario), Catch::Contains("radio.rounds"));
}

}  // namespace
}  // namespace fleetpact
