// The plane's world, and in it the follower, the safety guard and the roadmap.
#include <catch2/catch.hpp>

#include <sstream>

#include "protocol/methods/registry.hpp"
#include "protocol/methods/set_up.hpp"
#include "protocol/motion/legs.hpp"
#include "protocol/motion/simulated_follower.hpp"
#include "runtime/record/trace.hpp"
#include "tests/geometry/plane/samples.hpp"
#include "tests/runtime/scripted.hpp"

namespace fleetpact::test {
namespace {

using Kind = Fault::Kind;

Mission robot(std::string name, Body body, Point start, std::vector<Point> goals) {
  return {std::move(name), std::move(body), {start}, std::move(goals), {}};
}

Scenario yard(std::string method, std::vector<Mission> robots, std::int64_t ticks = 2000) {
  Scenario scenario;
  scenario.method = std::move(method);
  scenario.setting.map.plane = floor_of(box(-100, -100, 100, 100));
  scenario.setting.range = 20;
  scenario.robots = std::move(robots);
  scenario.max_ticks = {ticks};
  return scenario;
}

struct Film final : Observer {
  void observe(const Frame& frame) override { poses.push_back(frame.poses); }
  Point move(std::size_t tick, std::size_t robot) const {
    return tick == 0 ? Point{} : poses[tick][robot].position - poses[tick - 1][robot].position;
  }

  std::vector<std::vector<Pose>> poses;
  Summary summary;
};

Film film(const Scenario& scenario, const Registry& methods = built_in_methods()) {
  Film film;
  film.summary =
      run(scenario, methods, {.execution = RunOptions::Execution::calling_thread, .observers = {&film}});
  return film;
}

enum class Guard : bool { off, on };

/// Runs a script in which each life has a follower that has been told of this tick.
Film film(const Scenario& scenario, Guard guard, const std::function<void(const Call&, Follower&)>& script) {
  std::map<std::pair<RobotId, Epoch>, SimulatedFollower> lives;
  Registry methods = scripted([&](const Call& call) {
    const std::optional<RobotId> self = guard == Guard::on ? std::optional(call.id) : std::nullopt;
    Follower& follower =
        lives
            .try_emplace({call.id, call.epoch}, self, call.mission.body, scenario.setting.tick_seconds,
                         scenario.setting.map.plane.get(), scenario.setting.sensor_error)
            .first->second;
    follower.sense(call.senses);
    script(call, follower);
  });
  methods.front().habitat = Habitat::plane;
  return film(scenario, methods);
}

void drive_straight(const Call& call, Follower& follower) {
  if (!follower.on_path())
    follower.follow(Path::through(call.mission.body.shape(), call.senses.pose, call.mission.goals));
  follower.advance(kInfinity, call.effects);
}

Body any_body(Random& random) {
  Body body{.radius = uniform(random, 0.2, 0.5), .speed = uniform(random, 0.5, 3)};
  if (random.below(4) > 0) body.accel = uniform(random, 0.7, 4);
  if (random.below(2) == 0) body.footprint = Shape::polygon(star(random, 0.6));
  return body;
}

void add_stalls_and_crashes(Scenario& scenario, Random& random, int span) {
  scenario.setting.seed = random.next();
  scenario.faults.push_back(
      {.kind = Kind::stall, .until = Tick{span}, .probability = uniform(random, 0, 0.2)});
  for (int left = 6; left > 0; --left) {
    const Tick at{random.below(span)};
    scenario.faults.push_back({.kind = Kind::crash,
                               .at = at,
                               .until = at + 1 + random.below(2) * random.below(40),
                               .target = static_cast<RobotId>(random.below(scenario.robots.size()))});
  }
}

/// Waypoints with sharp corners, slight ones and curves.
Polygon any_way(Random& random, Point from) {
  Polygon points;
  double heading = uniform(random, -kPi, kPi);
  for (int parts = 4; parts > 0; --parts) {
    const bool is_curve = random.below(2) == 0;
    const double turn = is_curve ? uniform(random, -0.1, 0.1) : uniform(random, -kPi, kPi) * random.unit();
    for (int chords = is_curve ? 15 : 1; chords > 0; --chords) {
      heading += turn;
      from = points.emplace_back(from + ((is_curve ? 0.2 : uniform(random, 0.1, 4)) * direction_of(heading)));
    }
  }
  return points;
}

TEST_CASE("the world holds a body to its limits, and brakes it when it is told nothing") {
  const Scenario scenario = yard("script", {robot("a", {.speed = 1, .accel = 2}, {}, {{50, 50}})}, 16);
  const Film seen = film(scenario, Guard::off, [](const Call& call, Follower&) {
    if (call.senses.tick < Tick{7}) call.step({1e6, 0});
    if (call.senses_at(8)) call.step({std::nan(""), 0});
  });
  std::vector<long> centimetres;
  for (std::size_t tick = 1; tick < 14; ++tick)
    centimetres.push_back(std::lround(100 * seen.move(tick, 0).x));
  CHECK(centimetres == std::vector<long>{2, 4, 6, 8, 10, 10, 10, 8, 6, 4, 2, 0, 0});
}

TEST_CASE("the referee names what a body hits between two ticks") {
  const Body bullet{.radius = 0.1, .speed = 20};
  Scenario scenario =
      yard("none", {robot("a", bullet, {-1, 0}, {{1, 0}}), robot("b", bullet, {0, -1}, {{0, 1}})});
  CHECK(film(scenario).summary.collision == "tick 1: a hits b at (0.00, 0.00)");
  scenario.robots.pop_back();
  scenario.robots[0].route.emplace();
  scenario.setting.map.plane = floor_of(box(-5, -5, 5, 5), {box(0, -1, 0.01, 1)});
  CHECK_THAT(film(scenario).summary.collision, Catch::StartsWith("tick 1: a hits a wall at (-0.10"));
}

TEST_CASE("a robot senses the bodies whose origins are in range, and their velocity in metres a second") {
  Scenario scenario = yard("script", {robot("a", {}, {}, {{9, 9}}), robot("b", {}, {4.15, 0}, {})}, 3);
  scenario.setting.range = 4;
  std::vector<std::pair<std::int64_t, double>> sightings;
  film(scenario, Guard::off, [&](const Call& call, Follower&) {
    if (call.is(1)) return call.step({-0.1, 0});
    for (const SensedBody& body : call.senses.bodies)
      sightings.emplace_back(call.senses.tick.value, std::round(body.velocity.x));
  });
  CHECK(sightings == decltype(sightings){{2, -1}});
}

TEST_CASE("a commitment outlasts a crash") {
  Scenario scenario = yard("script", {robot("a", {}, {}, {{9, 9}})}, 6);
  scenario.faults = {{.kind = Kind::crash, .at = {2}, .until = Tick{4}}};
  const Commitment promise{0, {Pose{}, Pose{{9, 9}}}, {0, 12}};
  std::vector<std::optional<Commitment>> known;
  film(scenario, Guard::off, [&](const Call& call, Follower&) {
    if (call.senses_at(0)) call.effects.commitment = promise;
    if (call.senses_at(1) || call.senses_at(4)) known.push_back(call.mission.commitment);
  });
  CHECK(known == decltype(known){std::nullopt, promise});
}

TEST_CASE("a follower takes the least time on a straight") {
  const Summary summary = film(yard("none", {robot("a", {.speed = 2, .accel = 1}, {}, {{20, 0}})})).summary;
  // 120 ticks in all, of which the last three are within 5 cm of the goal.
  CHECK(std::pair(summary.ticks, summary.lower_bound) == std::pair(117L, 116L));
}

TEST_CASE("through stalls and crashes a body keeps to its route and its limits, and arrives") {
  Random random(7);
  for (int trial = 0; trial < 40; ++trial) {
    CAPTURE(trial);
    Polygon way = any_way(random, {});
    Mission mission = robot("a", any_body(random), {}, {way.back(), {}});
    const Path line = Path::through(Shape::disc(1), {}, way);
    way.pop_back();
    mission.route = way;
    Scenario scenario = yard("none", {mission}, 5000);
    add_stalls_and_crashes(scenario, random, 300);
    const Film seen = film(scenario);
    REQUIRE(seen.summary.status == Status::arrived);
    const Dynamics limits(mission.body, 0.1);
    double excess = 0;
    for (std::size_t tick = 1; tick < seen.poses.size(); ++tick) {
      const Pose& pose = seen.poses[tick][0];
      excess = std::max({excess, line.apart(pose, line.pose_at(line.nearest(pose))),
                         norm(seen.move(tick, 0)) - limits.longest_move(),
                         distance(seen.move(tick, 0), seen.move(tick - 1, 0)) - limits.sharpest_change()});
    }
    REQUIRE(excess < 1e-6);
  }
}

TEST_CASE("a follower stops where it has promised to, and backs up exactly") {
  Random random(8);
  for (int trial = 0; trial < 30; ++trial) {
    CAPTURE(trial);
    const Body body = any_body(random);
    const Path path = Path::through(body.shape(), {}, any_way(random, {}));
    const std::int64_t warned = 5 + random.below(60);
    double limit = kInfinity;
    double farthest = 0;
    const Film seen =
        film(yard("script", {robot("a", body, {}, {{90, 90}})}, 600), Guard::off,
             [&](const Call& call, Follower& follower) {
               if (call.senses_at(0)) follower.follow(path);
               if (call.senses_at(warned)) limit = follower.stopping_point();
               farthest = std::max(farthest, follower.at());
               // A second thought replaces the first.
               follower.advance(kInfinity, call.effects);
               follower.drive_to(call.senses.tick.value < warned + 60 ? limit : 0, call.effects);
             });
    REQUIRE(farthest == limit);
    REQUIRE(path.apart(seen.poses.back()[0], {}) < 1e-9);
  }
}

TEST_CASE("a polygon that has no room to turn round shuttles in reverse") {
  Mission mission =
      robot("a", {.footprint = Shape::polygon(box(-0.5, -0.4, 1, 0.4))}, {1, 0}, {{8, 0}, {1, 0}, {8, 0}});
  mission.route.emplace();
  Scenario scenario = yard("none", {mission});
  scenario.setting.map.plane = floor_of(box(0, -0.5, 10, 0.5));
  CHECK(film(scenario).summary.status == Status::arrived);
}

TEST_CASE("a user's planner plans the ways") {
  struct ByTheCorner final : Planner {
    Plan plan(const PlanRequest& request) const override {
      const Polygon waypoints{{request.goal.x, request.start.position.y}, request.goal};
      return {Plan::Outcome::found, Path::through(request.shape, request.start, waypoints)};
    }
  };
  Scenario scenario = yard("none", {robot("a", {}, {}, {{3, 4}})});
  scenario.setting.planner = std::make_shared<ByTheCorner>();
  CHECK(film(scenario).summary.ticks == 70);
}

/// A crowded room, with the shortest range that is accepted.
Scenario brawl(Random& random, double sensor_error) {
  Scenario scenario = yard("script", {}, 250);
  scenario.setting.sensor_error = sensor_error;
  scenario.setting.map.plane = cluttered(random, 2);
  while (scenario.robots.size() < 10) {
    const Point start = free_pose(random, *scenario.setting.map.plane, 0.6).position;
    const auto is_near = [&](const Mission& other) { return distance(other.start.position, start) < 1.2; };
    if (std::ranges::none_of(scenario.robots, is_near)) {
      scenario.robots.push_back(
          robot(std::to_string(scenario.robots.size()), any_body(random), start, {{-1, -1}}));
    }
  }
  scenario.setting.range = smallest_safe_range(scenario.robots, 0.1, sensor_error).metres;
  add_stalls_and_crashes(scenario, random, 250);
  return scenario;
}

/// To a centimetre's move along x.
std::vector<RobotId> objectors_of(const Call& call, const Scenario& scenario) {
  PlaneGuard guard(call.id, call.mission.body, scenario.setting.tick_seconds, scenario.setting.sensor_error);
  guard.open(call.senses);
  return guard.objectors({call.senses.pose.position + Point{0.01, 0}, call.senses.pose.heading});
}

TEST_CASE("whatever robots wish, those that keep to the guard never collide") {
  const double sensor_error = GENERATE(0.0, 0.08);
  Random random(9);
  double travelled = 0;
  int stand_offs = 0;
  for (int trial = 0; trial < 30; ++trial) {
    CAPTURE(trial);
    const Scenario scenario = brawl(random, sensor_error);
    const Film seen = film(scenario, Guard::on, [&](const Call& call, Follower& follower) {
      const Senses& senses = call.senses;
      travelled += norm(senses.velocity) / 10;
      stand_offs += objectors_of(call, scenario).empty() ? 0 : 1;
      Random whim(hash_of(trial, call.id, senses.tick.value / 25));
      const bool rams = whim.below(2) == 0 && !senses.bodies.empty();
      const Shape shape = call.mission.body.shape();
      if (!follower.on_path() || random.below(rams ? 5 : 30) == 0) {
        const Polygon way = rams ? Polygon{senses.bodies[whim.below(senses.bodies.size())].pose.position}
                                 : any_way(random, senses.pose.position);
        const Path path = Path::through(shape, senses.pose, way);
        if (!scenario.setting.map.plane->first_blocked(shape, path.poses())) follower.follow(path);
      }
      follower.drive_to(whim.below(4) == 0 ? 0 : kInfinity, call.effects);
    });
    REQUIRE(seen.summary.collision.empty());
  }
  CHECK(travelled > 1500);
  CHECK(stand_offs > 1000);
}

TEST_CASE("the guard lets robots pass closely and follow at speed") {
  const Body body{.radius = 0.5, .speed = 2, .accel = 1};
  const auto ticks = [](std::vector<Mission> robots) {
    const Summary summary = film(yard("script", std::move(robots)), Guard::on, drive_straight).summary;
    REQUIRE(summary.status == Status::arrived);
    return summary.ticks;
  };
  const std::int64_t alone = ticks({robot("a", body, {}, {{40, 0}})});
  CHECK(ticks({robot("a", body, {}, {{40, 0}}), robot("b", body, {40, 1.4}, {{0, 1.4}})}) <= alone + 10);
  CHECK(ticks({robot("a", body, {}, {{40, 0}}), robot("b", body, {40, 1.02}, {{0, 1.02}})}) <= alone + 50);
  CHECK(ticks({robot("a", body, {}, {{40, 0}}), robot("b", body, {-4, 0}, {{36, 0}})}) == alone);
  CHECK(ticks({robot("a", body, {}, {{40, 0}}), robot("touching", body, {-1, 0}, {{38, 0}})}) <= alone + 20);
}

TEST_CASE("a robot stops just short of another, and knows who holds it up") {
  const Body body{.radius = 0.5, .speed = 2, .accel = 1};
  std::vector<RobotId> blamed;
  const Film seen =
      film(yard("script", {robot("a", body, {}, {{20, 0}}), robot("b", body, {10, 0}, {})}, 300), Guard::on,
           [&](const Call& call, Follower& follower) {
             if (call.is(1)) return;

             drive_straight(call, follower);
             blamed = follower.held_up_by();
           });

  CHECK(seen.poses[300][0].position.x == Approx(9 - kStandoff).margin(0.001));
  CHECK(blamed == std::vector{RobotId{1}});
}

TEST_CASE("a trace keeps every kind of plane") {
  const auto cells = std::make_shared<const Grid>(Grid::from_rows({"....", ".@..", "...."}));
  for (const Map& map :
       {Map{.plane = floor_of(box(-1, -1, 5, 5), {box(3, 3, 4, 4)})}, with_plane({.grid = cells}),
        Map{.plane = std::make_shared<const FloorPlan>(Raster{cells, 2, {{-1, -1}, 0.1}})}}) {
    Scenario scenario =
        yard("none", {robot("a", {.footprint = Shape::polygon(box(-0.1, -0.1, 0.2, 0.1))}, {}, {{0.3, 0}})});
    scenario.robots[0].route = {{0.1, 0.1}};
    scenario.setting.map = map;
    std::stringstream bytes;
    TraceWriter writer(bytes);
    run(scenario, built_in_methods(),
        {.execution = RunOptions::Execution::calling_thread, .observers = {&writer}});
    const Scenario read = TraceReader(bytes).scenario();
    CHECK(read.robots == scenario.robots);
    CHECK(read.setting.map.plane->walls() == map.plane->walls());
    CHECK(!read.setting.map.grid == !map.grid);
  }
}

TEST_CASE("on a roadmap, robots get from anywhere to anywhere through stalls and crashes") {
  Random random(10);
  for (int trial = 0; trial < 12; ++trial) {
    CAPTURE(trial);
    Scenario scenario = yard("discof", {}, 20'000);
    scenario.setting.map.plane = floor_of(box(0, 0, 9, 9), {box(4, 0, 4.4, 6.5)});
    scenario.setting.arbiter = trial % 2 == 0 ? ArbiterKind::local : ArbiterKind::central;
    scenario.setting.hold_goals = trial % 3 > 0;
    Polygon places;
    while (places.size() < 12) {
      const Point place = free_pose(random, *scenario.setting.map.plane, 0.5).position;
      if (std::ranges::all_of(places, [&](Point other) { return distance(place, other) > 1.3; }))
        places.push_back(place);
    }
    for (std::size_t at = 0; at < places.size(); at += 2) {
      Body body{.radius = 0.3, .speed = uniform(random, 1, 2)};
      if (trial % 4 == 0) body.accel = 3;
      if (at == 2) body.footprint = Shape::polygon(box(-0.15, -0.15, 0.25, 0.15));
      scenario.robots.push_back(robot(std::to_string(at), body, places[at], {places[at + 1]}));
    }
    scenario.robots.back().goals.clear();
    add_stalls_and_crashes(scenario, random, 300);
    REQUIRE(name_of(film(scenario).summary.status) == "arrived");
  }
}

TEST_CASE("on a roadmap, a robot on its goal makes way in a lane, and an idle one leaves a goal") {
  Scenario scenario = yard(
      "discof", {robot("through", {}, {0.7, 0.7}, {{9, 0.7}}), robot("docked", {}, {4.9, 0.8}, {{5, 0.7}})});
  scenario.setting.map.plane = floor_of(box(0, 0, 10, 1.4));
  CHECK(name_of(film(scenario).summary.status) == "arrived");

  scenario = yard("discof", {robot("idle", {}, {3.3, 3.3}, {}), robot("late", {}, {1, 1}, {{2.85, 3.2}})});
  scenario.setting.map.plane = floor_of(box(0, 0, 8, 8));
  CHECK(name_of(film(scenario).summary.status) == "arrived");
}

TEST_CASE("on a roadmap, no run ends while a robot on its goal could still make way") {
  Random random(11);
  for (int trial = 0; trial < 24; ++trial) {
    const Point goal = any_pose(random, 3, 5).position;
    const Point beside = goal + (0.8 * direction_of(uniform(random, -kPi, kPi)));
    CAPTURE(trial, goal.x, goal.y, beside.x, beside.y);
    Scenario scenario =
        yard("discof", {robot("late", {}, {1, 1}, {goal}), robot("docked", {}, beside, {beside})});
    scenario.setting.map.plane = floor_of(box(0, 0, 8, 8));
    scenario.setting.arbiter = trial % 2 == 0 ? ArbiterKind::local : ArbiterKind::central;
    CHECK(name_of(film(scenario).summary.status) == "arrived");
  }
}

TEST_CASE("on a roadmap, robots take turns at goals that are too near each other to touch at once") {
  Random random(12);
  for (int trial = 0; trial < 60; ++trial) {
    const Point goal = any_pose(random, 3, 5).position;
    const Point beside = goal + (uniform(random, 0.1, 0.6) * direction_of(uniform(random, -kPi, kPi)));
    CAPTURE(trial, goal.x, goal.y, beside.x, beside.y);
    Scenario scenario =
        yard("discof", {robot("passing", {}, {1, 1}, {goal, {1, 7}}), robot("staying", {}, {7, 7}, {beside})},
             10'000);
    if (trial % 2 == 0) std::swap(scenario.robots[0], scenario.robots[1]);
    scenario.setting.map.plane = floor_of(box(0, 0, 8, 8));
    scenario.setting.hold_goals = trial % 3 > 0;
    CHECK(name_of(film(scenario).summary.status) == "arrived");
  }
}

TEST_CASE("a method that knows only grids runs on a lattice, from anywhere to anywhere") {
  Registry methods = built_in_methods();
  MethodInfo& of_a_user = methods.emplace_back(find_method(built_in_methods(), "discof"));
  of_a_user.name = "cells";
  of_a_user.habitat = Habitat::grid;
  Random random(13);
  for (int trial = 0; trial < 8; ++trial) {
    CAPTURE(trial);
    Scenario scenario = yard("cells", {}, 10'000);
    scenario.setting.map.plane = floor_of(box(0, 0, 12, 12), {box(6, 0, 6.4, 5)});
    scenario.setting.arbiter = trial % 2 == 0 ? ArbiterKind::local : ArbiterKind::central;
    for (const double y : {2, 6, 10}) {
      const Point start = Point{2, y} + any_pose(random, -0.5, 0.5).position;
      scenario.robots.push_back(robot(std::to_string(y), {}, start, {Point{12, 12} - start}));
    }
    add_stalls_and_crashes(scenario, random, 300);
    CHECK(name_of(film(scenario, methods).summary.status) == "arrived");
  }
}

TEST_CASE("discof calls a goal unsolvable only if the plane has no way either") {
  const auto status = [](double door) {
    Scenario scenario = yard("discof", {robot("a", {}, {1, 1}, {{7, 1}})});
    scenario.setting.map.plane = floor_of(box(0, 0, 8, 8), {box(3, 0, 5, 4.01), box(3, 4.01 + door, 5, 8)});
    return name_of(film(scenario).summary.status);
  };
  CHECK(status(0.2) == "unsolvable");
  CHECK(status(0.59) != "arrived");
  CHECK(status(0.61) == "arrived");
  CHECK(status(0.8) == "arrived");
}

}  // namespace
}  // namespace fleetpact::test
