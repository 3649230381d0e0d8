#include "runtime/sim/world/range_sensor.hpp"

#include <catch2/catch.hpp>

#include "tests/geometry/plane/samples.hpp"
#include "tests/runtime/scripted.hpp"

namespace fleetpact::test {
namespace {

std::vector<Echo> scan_of(const Silhouette& own, double range, const FloorPlan& floor,
                          const std::vector<Silhouette>& others = {}) {
  std::vector<Echo> scan;
  scan_surroundings(own, range, floor, others, scan);
  return scan;
}

std::vector<Echo> only(Echo::Kind kind, std::vector<Echo> scan) {
  std::erase_if(scan, [kind](const Echo& echo) { return echo.kind != kind; });
  return scan;
}

/// How far along a ray it meets a segment, or a circle.
double meets(Point eye, Point ray, const Segment& segment) {
  const Point along = segment.to - segment.from;
  const double far = cross(segment.from - eye, along) / cross(ray, along);
  const double share = cross(segment.from - eye, ray) / cross(ray, along);
  return far > 0 && share >= 0 && share <= 1 ? far : kInfinity;
}

double meets(Point eye, Point ray, const Circle& circle) {
  const double ahead = dot(ray, circle.centre - eye);
  const double aside = cross(ray, circle.centre - eye);
  if (ahead < 0 || std::abs(aside) > circle.radius) return kInfinity;
  return ahead - std::sqrt((circle.radius * circle.radius) - (aside * aside));
}

double beam(Point eye, Point ray, const FloorPlan& floor, const std::vector<Silhouette>& others) {
  double least = kInfinity;
  for (const Segment& wall : floor.walls()) least = std::min(least, meets(eye, ray, wall));
  for (const auto& [robot, shape, pose, velocity] : others) {
    if (shape.is_disc()) least = std::min(least, meets(eye, ray, Circle{pose.position, shape.reach()}));
    for (std::size_t corner = 0; corner < shape.outline().size(); ++corner) {
      const Segment edge = edge_of(shape.outline(), corner);
      least = std::min(least, meets(eye, ray, Segment{to_world(pose, edge.from), to_world(pose, edge.to)}));
    }
  }
  return least;
}

std::vector<double> depths_in(const std::vector<Echo>& scan, std::size_t piece, Point eye, Point ray) {
  std::vector<double> depths;
  for (const Echo& echo : scan) {
    const double depth = meets(eye, ray, echo.ends);
    if (echo.seen_by != piece || echo.kind == Echo::Kind::shadow || depth == kInfinity) continue;
    depths.push_back(echo.arc ? meets(eye, ray, *echo.arc) : depth);
  }
  return depths;
}

TEST_CASE("the range sensor shows what a beam meets first, and nothing behind it or out of range") {
  Random random(1);
  int hits = 0;
  for (int scene = 0; scene < 150; ++scene) {
    const auto floor = cluttered(random, 12);
    const std::vector shapes{any_shape(random, 0.5), any_shape(random, 0.5), any_shape(random, 0.5)};
    const Silhouette own{RobotId{0}, shapes[0], free_pose(random, *floor, 0.5)};
    std::vector<Silhouette> others;
    std::vector taken{own.pose.position};
    for (std::uint32_t robot = 1; robot < 12; ++robot) {
      const Pose pose = free_pose(random, *floor, 0.5);
      if (std::ranges::any_of(taken, [&](Point p) { return distance(p, pose.position) < 1; })) continue;
      taken.push_back(pose.position);
      others.push_back({RobotId{robot}, shapes[robot % 3], pose});
    }
    const double range = uniform(random, 0.3, 6);
    const std::vector<Echo> scan = scan_of(own, range, *floor, others);
    for (int beams = 0; beams < 100; ++beams) {
      const std::size_t piece = random.below(own.shape.pieces());
      const Convex body = own.shape.piece(piece, own.pose);
      const Point ray = direction_of(uniform(random, -kPi, kPi));
      const double depth = beam(body.middle(), ray, *floor, others);
      const double beyond = gap(body, Convex(body.middle() + (depth * ray))) - range;
      if (beyond > 0 && beyond < 0.01) continue;
      const std::vector<double> seen = depths_in(scan, piece, body.middle(), ray);
      CAPTURE(scene, beams);
      REQUIRE(seen.size() == (beyond > 0 ? 0 : 1));
      if (beyond > 0) continue;
      REQUIRE(seen.front() == Approx(depth));
      ++hits;
    }
  }
  CHECK(hits > 5000);
}

TEST_CASE("the range sensor tells robots from obstacles, and measures their velocity") {
  const auto floor = floor_of(box(-9, -9, 9, 9), {box(-2, -1, -1, 1)});
  const Shape disc = Shape::disc(0.3);
  const std::vector<Echo> scan = scan_of(
      {RobotId{0}, disc, {}}, 4, *floor,
      {{RobotId{1}, disc, {{1, 0}}, {0.5, -1}}, {RobotId{2}, disc, {{3, 0}}}, {RobotId{3}, disc, {{-3, 0}}}});
  const std::vector<Echo> robots = only(Echo::Kind::robot, scan);
  REQUIRE(robots.size() == 1);
  CHECK(robots[0].robot == RobotId{1});
  CHECK(robots[0].velocity == Point{0.5, -1});
  const std::vector<Echo> walls = only(Echo::Kind::obstacle, scan);
  REQUIRE(walls.size() == 1);
  CHECK(walls[0].ends == Segment{{-1, 1}, {-1, -1}});
  CHECK(only(Echo::Kind::shadow, scan).size() == 4);
}

TEST_CASE("walls that hide no open space cast no shadow, though they overlap") {
  const auto floor = floor_of(box(-2, -2, 2, 2), {box(1, -3, 3, 0.5), box(1, -0.5, 3, 3)});
  const std::vector<Echo> corner = scan_of({RobotId{0}, Shape::disc(0.3), {{-1.5, -1.5}}}, 1, *floor);
  CHECK(only(Echo::Kind::obstacle, corner).size() == 2);
  CHECK(only(Echo::Kind::shadow, corner).empty());
  const std::vector<Echo> doubled = scan_of({RobotId{0}, Shape::disc(0.3), {}}, 1, *floor);
  CHECK(depths_in(doubled, 0, {}, {1, 0}) == std::vector{1.0, 1.0});
}

TEST_CASE("a method with a range sensor is given no map, and nobody to talk to") {
  Scenario scenario = drawn({"ab.", "..@"}, 1);
  scenario.setting.map = with_plane(scenario.setting.map);
  scenario.setting.range = 1.1;
  Registry registry = scripted([](const Call& call) {
    CHECK(call.senses.bodies.empty());
    CHECK(only(Echo::Kind::robot, call.senses.scan).size() == 1);
    call.effects.broadcast(1);
  });
  MethodInfo& method = registry.front();
  method.habitat = Habitat::plane;
  method.perception = Perception::range_sensor;
  method.set_up = [set_up = method.set_up](const Setting& setting) {
    CHECK_FALSE((setting.map.grid || setting.map.plane || setting.planner));
    return set_up(setting);
  };
  const Summary summary = run(scenario, registry, {.execution = RunOptions::Execution::calling_thread});
  CHECK(summary.messages.sent == 2);
  CHECK(summary.messages.delivered == 0);
}

}  // namespace
}  // namespace fleetpact::test
