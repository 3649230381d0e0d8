// Safety: robots that keep out of the collision fronts may do as they please.
#include <catch2/catch.hpp>

#include "protocol/methods/cocktail/stepper.hpp"
#include "runtime/sim/world/range_sensor.hpp"
#include "tests/runtime/methods/cocktail/party.hpp"

namespace fleetpact::test {
namespace {

using cocktail::Front;

/// With a tick of 1 s, steps are as long as bodies, and can bring a robot out from behind a wall.
Body any_body(Random& random, bool convex) {
  Body body{.radius = uniform(random, 0.1, 0.4), .speed = uniform(random, 0.1, 1), .sensing = 2};
  if (random.below(3) == 0) return body;
  do {
    body.footprint = Shape::polygon(star(random, 0.5));
  } while (convex && body.footprint->pieces() > 1);
  return body;
}

/// Four robots round the tip of a thin wall, or in the open.
struct Huddle {
  Huddle(Random& random, bool convex)
      : floor(floor_of(box(-5, -5, 5, 5), {box(-0.01, -5, 0.01, random.below(2) == 0 ? 0 : -4)})) {
    while (bodies.size() < 4) {
      const Body body = any_body(random, convex);
      const Pose pose = any_pose(random, -1, 1);
      bool fits = floor->clearance(body.shape(), pose, 1) >= 0;
      for (std::size_t at = 0; at < bodies.size(); ++at)
        fits = fits && gap(shapes[at], poses[at], body.shape(), pose) >= 0;
      if (!fits) continue;
      bodies.push_back(body);
      shapes.push_back(body.shape());
      poses.push_back(pose);
    }
  }

  Senses senses_of(std::size_t robot) const {
    std::vector<Silhouette> others;
    for (std::uint32_t at = 0; at < bodies.size(); ++at) {
      if (at != robot) others.push_back({RobotId{at}, shapes[at], poses[at]});
    }
    Senses senses;
    senses.pose = poses[robot];
    scan_surroundings({{}, shapes[robot], poses[robot]}, bodies[robot].sight(), *floor, others, senses.scan);
    return senses;
  }

  std::shared_ptr<const FloorPlan> floor;
  std::vector<Body> bodies;
  std::vector<Shape> shapes;
  std::vector<Pose> poses;
};

/// In some directions, the longest step that the front admits.
std::vector<Step> boldest_steps(const Huddle& huddle, std::size_t robot, const cocktail::Rules& rules,
                                Random& random) {
  Senses senses = huddle.senses_of(robot);
  for (std::uint32_t other = 0; rules.sensor_error > 0 && other < huddle.bodies.size(); ++other) {
    const Point error = rules.sensor_error * direction_of(uniform(random, -kPi, kPi));
    for (Echo& echo : senses.scan) {
      if (echo.kind != Echo::Kind::robot || echo.robot != RobotId{other}) continue;
      echo.ends = {echo.ends.from + error, echo.ends.to + error};
      if (echo.arc) echo.arc->centre = echo.arc->centre + error;
    }
  }
  const auto objects = cocktail::visible_objects(huddle.shapes[robot], senses);
  cocktail::Stepper stepper(rules, huddle.bodies[robot]);
  std::vector<Step> steps;
  for (int left = 8; left > 0; --left) {
    stepper.begin(senses, objects, direction_of(uniform(random, -kPi, kPi)));
    steps.push_back({huddle.shapes[robot], senses.pose, stepper.motion(senses).value_or(senses.pose)});
  }
  return steps;
}

struct Encounters {
  int collisions = 0;
  int close_calls = 0;
};

/// Tries each robot's steps against the walls, and against every step of the others.
void try_steps(const Huddle& huddle, Front front, double error, Random& random, Encounters& found) {
  cocktail::Rules rules{.tick_seconds = 1, .front = front, .sensor_error = error};
  for (const Body& body : huddle.bodies) rules.s_max = std::max(rules.s_max, body.speed);
  std::vector<Step> earlier;
  for (std::size_t robot = 0; robot < huddle.bodies.size(); ++robot) {
    const std::vector<Step> steps = boldest_steps(huddle, robot, rules, random);
    for (const Step& step : steps) {
      if (huddle.floor->collision(step)) ++found.collisions;
      for (const Step& other : earlier) {
        if (collision(step, other)) ++found.collisions;
        if (gap(step.shape, step.to, other.shape, other.to) < 0.03) ++found.close_calls;
      }
    }
    for (const Step& step : steps) earlier.push_back(step);
  }
}

TEST_CASE("no two steps that are chosen outside the collision fronts collide") {
  const auto [front, error] =
      GENERATE(table<Front, double>({{Front::voronoi, 0}, {Front::bisector, 0}, {Front::voronoi, 0.08}}));
  Random random(2);
  Encounters found;
  for (int scene = 0; scene < 1000; ++scene) {
    CAPTURE(scene);
    Huddle huddle(random, front == Front::bisector);
    huddle.bodies.resize(2 + random.below(3));
    try_steps(huddle, front, error, random, found);
    REQUIRE(found.collisions == 0);
  }
  CHECK(found.close_calls > (error > 0 ? 200 : 1000));
}

TEST_CASE("only the fronts of shadows keep apart two robots that round one corner unseen") {
  const bool heeds_shadows = GENERATE(true, false);
  const auto floor = floor_of(box(-5, -5, 5, 5), {box(-0.01, -5, 0.01, 0)});
  const cocktail::Rules rules{.tick_seconds = 1, .s_max = 1};
  const Body body{.radius = 0.1};
  const Shape shape = body.shape();
  const auto step_from = [&](Point start) {
    Senses senses;
    senses.pose = {start};
    const std::vector<Silhouette> other{{RobotId{1}, shape, {{-start.x, start.y}}}};
    scan_surroundings({{}, shape, senses.pose}, body.sight(), *floor, other, senses.scan);
    std::erase_if(senses.scan,
                  [&](const Echo& echo) { return !heeds_shadows && echo.kind == Echo::Kind::shadow; });
    cocktail::Stepper stepper(rules, body);
    stepper.begin(senses, cocktail::visible_objects(shape, senses), Point{0, 0.2} - start);
    return Step{shape, senses.pose, stepper.motion(senses).value()};
  };
  CHECK(collision(step_from({-0.5, -0.3}), step_from({0.5, -0.3})).has_value() != heeds_shadows);
}

TEST_CASE("a bisector lets a robot slide past its neighbour faster than the Voronoi front does") {
  const Body body;
  const Dynamics dynamics(body, 0.1);
  Senses senses;
  senses.scan = {{.kind = Echo::Kind::robot, .ends = {}, .arc = Circle{{0.62, 0}, 0.3}}};
  const auto objects = cocktail::visible_objects(body.shape(), senses);
  const auto admits = [&](Front front, Point move) {
    const cocktail::Rules rules{.s_max = 0.1, .front = front};
    return cocktail::CollisionFront(rules, dynamics, 1, objects).admits({move});
  };
  CHECK(admits(Front::bisector, {0, 0.1}));
  CHECK_FALSE(admits(Front::voronoi, {0, 0.1}));
  for (const Front front : {Front::voronoi, Front::bisector}) {
    CHECK(admits(front, {0.009, 0}));
    CHECK_FALSE(admits(front, {0.011, 0}));
    CHECK(admits(front, {-0.1, 0}));
  }
}

/// Charges at robots and walls, as fast as the front lets it.
MethodInfo rowdies(std::vector<cocktail::Stepper>& steppers) {
  MethodInfo method = cocktail::method();
  const Script charge = [&steppers](const Call& call) {
    cocktail::Stepper& stepper = steppers[index_of(call.id)];
    if (stepper.is_due(call.senses)) {
      const auto objects = cocktail::visible_objects(call.mission.body.shape(), call.senses);
      Random random(hash_of(index_of(call.id), call.senses.tick.value / 12));
      Point way = direction_of(uniform(random, -kPi, kPi));
      if (!objects.empty() && random.below(2) == 0) way = objects[random.below(objects.size())].towards;
      stepper.begin(call.senses, objects, 10 * way);
    }
    call.effects.motion = stepper.motion(call.senses);
  };
  method.set_up = [charge](const Setting&) { return std::make_unique<ScriptedMethod>(charge); };
  return method;
}

TEST_CASE("the fronts hold among different step cycles, with inertia, stalls and crashes") {
  const double error = GENERATE(0.0, 0.08);
  Random random(3);
  double driven = 0;
  for (int scene = 0; scene < 40; ++scene) {
    const Huddle huddle(random, /*convex=*/false);
    Party party;
    party.scenario.setting.map.plane = huddle.floor;
    party.scenario.max_ticks = Tick{150};
    party.scenario.faults = {
        {.kind = Fault::Kind::stall, .probability = 0.1},
        {.kind = Fault::Kind::crash, .at = {40}, .until = Tick{60}, .target = RobotId{0}}};
    const cocktail::Rules rules{.s_max = 0.2, .sensor_error = error};
    party.scenario.setting.sensor_error = error;
    std::vector<cocktail::Stepper> steppers;
    for (std::size_t robot = 0; robot < huddle.bodies.size(); ++robot) {
      Body body = huddle.bodies[robot];
      body.speed *= 2;
      if (random.below(2) == 0) body.cycle = 2 + random.below(4);
      if (random.below(2) == 0) body.accel = uniform(random, 1, 6);
      party.invite({}, {{9, 9}}, body).start = huddle.poses[robot];
      steppers.emplace_back(rules, body);
    }
    CAPTURE(scene);
    REQUIRE(party.play(rowdies(steppers)).collision.empty());
    const std::vector<Point> track = party.track(1);
    for (std::size_t tick = 1; tick < track.size(); ++tick) driven += distance(track[tick - 1], track[tick]);
  }
  CHECK(driven > 40);
}

TEST_CASE("a fleet that breaks equation 2 is refused with the figures") {
  Party party;
  party.invite({0, 0}, {{1, 0}}, {.sensing = 0.59, .cycle = 2});
  CHECK(party.play().status == Status::arrived);
  party.invite({0, 5}, {{1, 5}}, {.speed = 2, .sensing = 0.3});
  CHECK_THROWS_WITH(party.play(),
                    "robot 'a' sees 0.59 m, but in one step cycle of 0.2 s it moves 0.2 m while 'b' may come "
                    "0.4 m towards it; give it a 'sensing' of at least 0.6 m, or shorten the tick");
  party.scenario.robots[0].body.sensing = 0.6;
  CHECK(party.play().status == Status::arrived);
}

}  // namespace
}  // namespace fleetpact::test
