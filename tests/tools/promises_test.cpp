// Small scenarios, each of a kind on which a promise of the manual is easily broken.
#include <catch2/catch.hpp>

#include "geometry/hash.hpp"
#include "protocol/methods/registry.hpp"
#include "runtime/sim/run.hpp"
#include "scenarios/read_scenario.hpp"

namespace fleetpact {
namespace {

Scenario scenario_in(const std::string& text) {
  return read_scenario(parse_document(text, {}), built_in_methods());
}

struct FirstRobotsPoses final : Observer {
  void observe(const Frame& frame) override { poses.push_back(frame.poses.front()); }
  std::vector<Pose> poses;
};

/// Of its first robot. All must arrive.
std::vector<Pose> poses_until_arrival(const Scenario& scenario) {
  FirstRobotsPoses track;
  const Summary summary = run(scenario, built_in_methods(), {.threads = 1, .observers = {&track}});
  REQUIRE(name_of(summary.status) == "arrived");
  return track.poses;
}

constexpr const char* kOpenFloor = "map: {boundary: [[0,0],[12,0],[12,12],[0,12]]}\n";

TEST_CASE("a robot that stays as long as it was told to is not stuck") {
  const std::string keys = GENERATE("options: {stay: 150}", "options: {stay: 15}\ntick: 0.01");
  const Scenario scenario = scenario_in(kOpenFloor + keys + R"(
method: pact
hold_goals: false
robots: [{id: a, start: [3, 3], goals: [[5, 3], [5, 5]]}])");
  CHECK(poses_until_arrival(scenario).size() > 1500);
}

TEST_CASE("no method refuses the range that it was left to choose") {
  const std::string method = GENERATE("discof", "precedence", "rmtrack", "pact", "cocktail");
  poses_until_arrival(scenario_in(kOpenFloor + ("method: " + method) +
                                  "\nrobots: [{id: a, radius: 1.4, start: [3, 3], goal: [8, 8]}]"));
}

TEST_CASE("a robot that looks only now and then does not overshoot the end of its route") {
  Scenario scenario = scenario_in(kOpenFloor + std::string(R"(method: cocktail
tick: 0.25
robots: [{id: a, start: [2, 6], goal: [5, 6], route: [], trips: 3, radius: 0.2, speed: 2, accel: 3, sensing: 6}])"));
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    Mission& robot = scenario.robots[0];
    const double end = 4 + (4 * random.unit());
    robot.goals[0].x = robot.goals[2].x = end;
    robot.body.cycle = 1 + random.below(3);
    for (const Pose& pose : poses_until_arrival(scenario))
      REQUIRE(pose.position.x == Approx(std::clamp(pose.position.x, 2.0, end)).margin(0.01));
  }
}

TEST_CASE("a fast polygon faces its way round a tight bend") {
  Scenario scenario = scenario_in(R"(
map: {boundary: [[0,0],[12,0],[12,12],[0,12]], obstacles: [[[5,5],[12,5],[12,5.05],[5,5.05]]]}
method: precedence
tick: 0.25
robots: [{id: a, start: [8, 4], goal: [8, 7], speed: 2, footprint: [[-0.3,-0.08],[0.3,-0.08],[0.3,0.08],[-0.3,0.08]]}])");
  Random random(1);
  for (int trial = 0; trial < 20; ++trial) {
    scenario.robots[0].start.position = {6 + (3 * random.unit()), 2 + (2 * random.unit())};
    scenario.robots[0].goals[0] = {4 + (3 * random.unit()), 6 + (3 * random.unit())};
    const std::vector<Pose> poses = poses_until_arrival(scenario);
    for (std::size_t tick = 1; tick < poses.size(); ++tick) {
      const Point move = poses[tick].position - poses[tick - 1].position;
      const auto slip = [&](const Pose& pose) { return std::abs(cross(direction_of(pose.heading), move)); };
      REQUIRE(std::min(slip(poses[tick - 1]), slip(poses[tick])) <= (0.3 * norm(move)) + 0.003);
    }
  }
}

TEST_CASE("a few robots that go round in a cycle soon solve their puzzle together") {
  const std::string arbiter = GENERATE("local", "central");
  Scenario scenario = scenario_in("arbiter: " + arbiter + R"(
map: {grid: ["@@@@.@", "......", "@@@@.@", "@@@@.@"]}
robots: [{id: a, start: [0, 1], goal: [3, 1]}, {id: b, start: [1, 1], goal: [2, 1]},
         {id: c, start: [2, 1], goal: [1, 1]}, {id: d, start: [3, 1], goal: [0, 1]}])");
  scenario.setting.seed = GENERATE(1, 2, 3, 4);
  CHECK(poses_until_arrival(scenario).size() < 120);
}

}  // namespace
}  // namespace fleetpact
