// Sensors that err, and the guards that allow for it.
#include <catch2/catch.hpp>
#include <set>

#include "protocol/methods/registry.hpp"
#include "protocol/methods/set_up.hpp"
#include "protocol/safety/plane_guard.hpp"
#include "tests/geometry/plane/samples.hpp"
#include "tests/runtime/scripted.hpp"

namespace fleetpact::test {
namespace {

/// The worst errors lie on the rim of the disc.
Point any_error(Random& random, double bound) {
  return (bound * (random.below(2) == 0 ? 1 : random.unit())) * direction_of(uniform(random, -kPi, kPi));
}

Scenario noisy_yard(std::string method, std::vector<Mission> robots, double error) {
  Scenario scenario;
  scenario.method = std::move(method);
  scenario.setting.map.plane = floor_of(box(-6, -4, 6, 4));
  scenario.setting.sensor_error = error;
  scenario.robots = std::move(robots);
  scenario.max_ticks = {600};
  return scenario;
}

TEST_CASE("each observer senses a body off by an error of its own, within the bound") {
  const Perception perception = GENERATE(Perception::map_and_radio, Perception::range_sensor);
  const Body body{.sensing = 3};
  Scenario scenario = noisy_yard(
      "script",
      {{"a", body, {{-2, 0}}, {{5, 3}}, {}}, {"b", body, {{2, 0}}, {}, {}}, {"c", body, {}, {}, {}}}, 0.2);
  scenario.max_ticks = {100};
  std::set<double> errors;  // The body in the middle is at the origin.
  Registry methods = scripted([&](const Call& call) {
    CHECK(call.senses.pose == call.mission.start);
    for (const SensedBody& other : call.senses.bodies) {
      if (other.id == RobotId{2}) errors.insert(norm(other.pose.position));
    }
    for (const Echo& echo : call.senses.scan) {
      if (echo.arc && echo.robot == RobotId{2}) errors.insert(norm(echo.arc->centre));
    }
  });
  methods.front().habitat = Habitat::plane;
  methods.front().perception = perception;
  run(scenario, methods, {.execution = RunOptions::Execution::calling_thread});
  REQUIRE(errors.size() == 200);
  CHECK((*errors.rbegin() > 0.19 && *errors.rbegin() <= 0.2));
}

TEST_CASE("the true normal between two sets is among those that a sensed one leaves possible") {
  Random random(5);
  int near = 0;
  for (int trial = 0; trial < 20'000; ++trial) {
    const auto any_set = [&] { return any_shape(random, 0.4).piece(0, any_pose(random, -0.5, 0.5)); };
    const Convex known = any_set();
    const Convex other = any_set();
    const Separation truth = separation(known, other);
    if (truth.gap < 0) continue;
    const double error = uniform(random, 0, 0.3);
    const auto cones = possible_normals(known, other.placed({any_error(random, error)}), error);
    CAPTURE(trial);
    REQUIRE(std::ranges::any_of(cones, [&](const NormalCone& cone) {
      return cone.most_along(truth.normal) > 1 - 1e-12 &&
             dot(cone.corner, truth.normal) + known.radius() > known.support(truth.normal) - 1e-6;
    }));
    near += truth.gap < error ? 1 : 0;
  }
  CHECK(near > 1000);
}

/// In some directions, the longest step that the guard admits, to within a half.
std::vector<Pose> boldest_moves(const PlaneGuard& guard, const Pose& from, Random& random) {
  std::vector<Pose> moves{from};
  for (int left = 12; left > 0; --left) {
    Point move = guard.dynamics().longest_move() * direction_of(uniform(random, -kPi, kPi));
    while (norm(move) > 1e-3 && !guard.admits({from.position + move, from.heading})) move = move / 2;
    if (norm(move) > 1e-3) moves.push_back({from.position + move, from.heading});
  }
  return moves;
}

TEST_CASE("no two moves that guards admit collide, however each robot's sensor errs") {
  const bool guards_know = GENERATE(true, false);
  Random random(6);
  int collisions = 0;
  std::size_t admitted = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::array<Body, 2> bodies{Body{.radius = uniform(random, 0.1, 0.4), .speed = 5}, Body{.speed = 5}};
    for (Body& body : bodies) {
      if (random.below(2) == 0) body.footprint = Shape::polygon(star(random, 0.4));
    }
    const std::array shapes{bodies[0].shape(), bodies[1].shape()};
    const std::array poses{any_pose(random, -0.5, 0.5), any_pose(random, -0.5, 0.5)};
    if (gap(shapes[0], poses[0], shapes[1], poses[1]) < 0) continue;
    const double error = uniform(random, 0.01, 0.15);
    const auto moves_of = [&](std::uint32_t self) {
      const std::uint32_t other = 1 - self;
      Senses senses;
      senses.pose = poses.at(self);
      const Pose sensed{poses.at(other).position + any_error(random, error), poses.at(other).heading};
      senses.bodies = {{RobotId{other}, sensed, {}, &bodies.at(other)}};
      PlaneGuard guard(RobotId{self}, bodies.at(self), 0.1, guards_know ? error : 0);
      guard.open(senses);
      return boldest_moves(guard, senses.pose, random);
    };
    const std::vector<Pose> first = moves_of(0);
    for (const Pose& second : moves_of(1)) {
      for (const Pose& to : first)
        collisions += collision({shapes[0], poses[0], to}, {shapes[1], poses[1], second}) ? 1 : 0;
    }
    admitted += first.size() - 1;
  }
  CHECK(admitted > 5000);
  CHECK((collisions == 0) == guards_know);
}

TEST_CASE("a guard admits no move to what is not a place") {
  PlaneGuard guard(RobotId{0}, {}, 0.1);
  guard.open({});
  CHECK(guard.admits({{0.1, 0}}));
  CHECK_FALSE(guard.admits({{std::nan(""), 0}}));
}

TEST_CASE("robots that are nearer than the error can still part") {
  Body body{.sensing = 1};
  if (GENERATE(false, true)) body.footprint = Shape::polygon(box(-0.3, -0.3, 0.3, 0.3));
  if (GENERATE(false, true)) body.accel = 2;
  Scenario scenario = noisy_yard(
      "cocktail", {{"a", body, {{-0.302, 0}, kPi}, {{-4, 0}}, {}}, {"b", body, {{0.302, 0}}, {{4, 0}}, {}}},
      0.1);
  SECTION("behind a collision front") { CHECK(run(scenario, built_in_methods()).status == Status::arrived); }
  SECTION("behind a guard") {
    scenario.method = "script";
    Registry methods = scripted([](const Call& call) {
      PlaneGuard guard(call.id, call.mission.body, 0.1, 0.1);
      guard.open(call.senses);
      const Pose& here = call.senses.pose;
      const Point ahead = 0.02 * direction_of(here.heading);
      if (guard.admits({here.position + ahead, here.heading}))
        call.effects.motion = Pose{here.position + ahead, here.heading};
    });
    methods.front().habitat = Habitat::plane;
    CHECK(run(scenario, methods).status == Status::arrived);
  }
}

TEST_CASE("the roadmap makes room for the error, and so does the smallest safe range") {
  const Scenario scenario = noisy_yard(
      "discof",
      {{"a", {}, {{-3, 0}}, {{3, 0}}, {}}, {"b", {}, {{3, 0}}, {{-3, 0}}, {}}, {"c", {}, {}, {}, {}}}, 0.08);
  CHECK(run(scenario, built_in_methods()).status == Status::arrived);
  CHECK(smallest_safe_range(scenario.robots, 0.1, 0.08).metres ==
        Approx(smallest_safe_range(scenario.robots, 0.1).metres + 0.08));
}

TEST_CASE("outside vehicles take no simulated error") {
  Scenario scenario = noisy_yard("precedence", {{"a", {}, {}, {}, {}}}, 0.05);
  scenario.setting.vehicles.emplace();
  const Registry methods = built_in_methods();
  CHECK_THROWS_WITH(set_up_method(find_method(methods, scenario.method), scenario.setting, scenario.robots),
                    Catch::Contains("bodies.position_error"));
}

}  // namespace
}  // namespace fleetpact::test
