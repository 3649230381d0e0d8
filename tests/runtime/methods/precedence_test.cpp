// Whole runs of the precedence method, with bodies, a radio and faults.
#include <catch2/catch.hpp>

#include "protocol/methods/registry.hpp"
#include "runtime/sim/run.hpp"
#include "tests/geometry/plane/samples.hpp"

namespace fleetpact::test {
namespace {

using Kind = Fault::Kind;

constexpr double kRadius = 0.5;

struct Site {
  Site() {
    scenario.method = "precedence";
    scenario.setting.map.plane = floor_of(box(-50, -50, 50, 50));
    scenario.setting.arbiter = GENERATE(ArbiterKind::local, ArbiterKind::central);
    scenario.setting.range = 10;
    scenario.max_ticks = {4000};
  }

  Mission& add(Point start, std::vector<Point> goals, std::optional<std::vector<Point>> route = {}) {
    const Body body{.radius = kRadius, .speed = 2, .accel = 1};
    return scenario.robots.emplace_back(Mission{
        std::to_string(scenario.robots.size()), body, {start}, std::move(goals), {}, std::move(route)});
  }
  void add_four_way() {
    for (const Point way : {Point{1, 0}, {0, 1}, {-1, 0}, {0, -1}}) {
      const Point start = turned({-8, -0.7}, way);
      add(start, {turned({8, -0.7}, way), start}, std::vector<Point>{});
    }
  }
  /// Two robots from each end of a lane that is three times as long as their range.
  void add_lane() {
    for (const double way : {1.0, -1.0}) {
      for (const double y : {3.0, 6.0}) {
        add({-19 * way, y}, {{19 * way, -y}}, std::vector<Point>{{-15 * way, 0}, {15 * way, 0}});
      }
    }
  }

  Summary run(std::vector<Observer*> observers = {}) const {
    return fleetpact::run(
        scenario, built_in_methods(),
        {.execution = RunOptions::Execution::calling_thread, .observers = std::move(observers)});
  }

  Scenario scenario;
};

/// The safety guard would hide a fault in the method, so this checks what the robots hold, as they sketch it.
struct HoldWatch final : Observer {
  bool wants_sketches() const override { return true; }
  void observe(const Frame& frame) override {
    for (const SketchChange& change : frame.sketches) {
      Region& hold = holds[change.robot] = {};
      for (const Figure& figure : change.sketch.figures) {
        for (std::size_t at = 1; figure.layer == "holds" && at < figure.points.size(); ++at) {
          hold.emplace_back(Segment{figure.points[at - 1], figure.points[at]}, kRadius);
        }
      }
    }
    for (const RobotId robot : frame.crashed) holds.erase(robot);
    for (const auto& [robot, hold] : holds) {
      if (!hold.empty()) {
        const Region centre{Convex(frame.poses[index_of(robot)].position)};
        overrun = std::max(overrun, gap(centre, hold) + kRadius);
      }
      for (const auto& [other, theirs] : holds) {
        if (other < robot) nearest = std::min(nearest, gap(hold, theirs));
      }
    }
  }

  std::map<RobotId, Region> holds;
  double nearest = kInfinity;
  double overrun = 0;  ///< The farthest that a body has been from what it held.
};

std::vector<Fault> bad_radio(Tick until) {
  return {{.kind = Kind::loss, .until = until, .probability = 0.3},
          {.kind = Kind::delay, .until = until, .probability = 0.3, .ticks = 4},
          {.kind = Kind::duplicate, .until = until, .probability = 0.2}};
}

TEST_CASE_METHOD(Site, "precedence: bodies keep within their holds, and holds apart, over a bad radio") {
  add_four_way();
  scenario.setting.range = 30;
  scenario.setting.seed = GENERATE(1, 2, 3);
  scenario.faults = bad_radio({4000});
  for (Tick at{5}; at.value < 150; at = at + 9) {
    scenario.faults.push_back({.kind = Kind::crash, .at = at, .until = at + 1, .target = kArbiter});
  }
  HoldWatch watch;
  CHECK(run({&watch}).status == Status::arrived);
  CHECK(watch.nearest >= 0);
  CHECK(watch.nearest < 1);
  CHECK(watch.overrun < 1e-6);
}

TEST_CASE_METHOD(Site, "precedence: robots that stop hearing at speed are safe, and arrive later") {
  add_four_way();
  scenario.faults = {{.kind = Kind::loss, .at = {GENERATE(10, 25, 40)}, .until = Tick{150}}};
  HoldWatch watch;
  CHECK(run({&watch}).status == Status::arrived);
  CHECK(watch.overrun < 1e-6);
  if (scenario.setting.arbiter == ArbiterKind::central) CHECK(watch.nearest >= 0);
}

TEST_CASE_METHOD(Site, "precedence: convoys that meet in a long lane get past each other") {
  add_lane();
  SECTION("only robots that cannot see it coming back up") {
    const Summary summary = run();
    CHECK(summary.status == Status::arrived);
    CHECK((summary.counters.at("reroutes") > 0) == (scenario.setting.arbiter == ArbiterKind::local));
  }
  SECTION("through crashes and a bad radio") {
    scenario.faults = bad_radio({400});
    scenario.faults.push_back({.kind = Kind::crash, .at = {90}, .until = Tick{160}, .target = RobotId{0}});
    scenario.faults.push_back({.kind = Kind::crash, .at = {60}, .until = Tick{120}, .target = kArbiter});
    CHECK(run().status == Status::arrived);
  }
  SECTION("with few rounds and a long period") {
    scenario.setting.rounds = 2;
    scenario.setting.options = {{"period", 0.5}, {"ordering", "fixed"}};
    CHECK(run().status == Status::arrived);
  }
}

TEST_CASE_METHOD(Site, "precedence: a robot drives round one that is out for good") {
  add({-8, 0}, {{8, 0}});
  add({0, 0}, {{0, 8}});
  scenario.faults = {{.kind = GENERATE(Kind::crash, Kind::stall), .target = RobotId{1}}};
  const Summary summary = run();
  CHECK(summary.status == Status::stuck);
  CHECK(summary.arrived == 1);
}

TEST_CASE_METHOD(Site, "precedence: an idle robot is let out of the dead end that is another's goal") {
  scenario.setting.map.plane = floor_of(box(0, 0, 14, 7), {box(7, 0, 14, 2.8), box(7, 4.2, 14, 7)});
  add({1, 3.5}, {{13, 3.5}});
  add({13, 3.5}, {});
  CHECK(run().status == Status::arrived);
}

TEST_CASE_METHOD(Site, "precedence: robots that start side by side with no room to spare get away") {
  const double pitch = (2 * kRadius) + GENERATE(0.0, 0.0005, 0.003);
  for (int robot = 0; robot < 4; ++robot) add({pitch * robot, 0}, {{1.1 * ((robot + 1) % 4), 6}});
  CHECK(run().status == Status::arrived);
}

TEST_CASE_METHOD(Site, "precedence: footprints swap places in the open") {
  for (const double way : {1.0, -1.0}) {
    add({-6 * way, 0}, {{6 * way, 0}}).body.footprint = Shape::polygon(box(-0.4, -0.4, 1.2, 0.4));
  }
  CHECK(run().status == Status::arrived);
}

TEST_CASE_METHOD(Site, "precedence: a goal on the way of a robot that will never come is taken after all") {
  add({-8, 0}, {{8, 0}}, std::vector<Point>{});
  add({-4, 0}, {{-4, 8}});
  add({0, -5}, {{0, 0}}, std::vector<Point>{});
  scenario.faults = {{.kind = Kind::crash, .target = RobotId{1}}};
  CHECK(run().arrived == 1);
}

TEST_CASE_METHOD(Site, "precedence: robots that can never pass say for whom they wait") {
  add({-4, 0}, {{4, 0}}, std::vector<Point>{});
  add({4, 0}, {{-4, 0}}, std::vector<Point>{});
  const Summary summary = run();
  CHECK(summary.status == Status::stuck);
  CHECK(summary.ticks < 400);
  CHECK_THAT(summary.pending.at(0).reason, Catch::EndsWith("gets it past: 1"));
}

}  // namespace
}  // namespace fleetpact::test
