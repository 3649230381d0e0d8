// Where robots get to, and how a run ends when they do not.
#include <catch2/catch.hpp>

#include "protocol/core/sketch.hpp"
#include "protocol/methods/cocktail/robot.hpp"
#include "protocol/methods/none/method.hpp"
#include "tests/runtime/methods/cocktail/party.hpp"

namespace fleetpact::test {
namespace {

using Catch::Contains;

enum class MLineKind : std::uint8_t { fixed, dynamic };

/// Robot a finds its way, while b moves 4 m at `velocity` from tick `from`. A robot that takes all that it
/// sees for obstacles never modifies its hit point, and so runs plain Bug2.
Summary play_figure(Party& party, MLineKind m_line, Tick from, Point velocity) {
  const cocktail::Rules rules{.s_max = 0.1};
  cocktail::Robot robot(rules, party.scenario.robots[0], 1);
  const Script script = [&](const Call& call) {
    if (call.is(1)) {
      const double gone = distance(call.senses.pose.position, call.mission.start.position);
      if (call.senses.tick >= from && gone < 4) call.step(rules.tick_seconds * velocity);
      return;
    }
    Senses senses = call.senses;
    for (Echo& echo : senses.scan) {
      if (m_line == MLineKind::fixed && echo.kind == Echo::Kind::robot)
        echo = {.ends = echo.ends, .arc = echo.arc};
    }
    robot.sense(senses, call.effects);
  };
  MethodInfo method = cocktail::method();
  method.set_up = [&](const Setting&) { return std::make_unique<ScriptedMethod>(script); };
  return party.play(method);
}

/// How often `track` goes clockwise round `centres`, tick by tick.
double turns_round(const std::vector<Point>& track, const std::vector<Point>& centres) {
  double angle = 0;
  for (std::size_t tick = 1; tick < track.size(); ++tick) {
    angle -= turn_between(heading_of(track[tick - 1] - centres[tick - 1]),
                          heading_of(track[tick] - centres[tick]));
  }
  return angle / (2 * kPi);
}

// In both figures only the check for laps, which Bug2 does not have, lets a fixed M-line get away in the end.
TEST_CASE("figure 3: a robot that carries the boundary away takes the hit point with it") {
  Party party;
  party.invite({-4, 0}, {{8, 0}});
  party.invite({0, 0}, {}, {.radius = 1, .speed = 0.4});

  const Summary fixed = play_figure(party, MLineKind::fixed, Tick{26}, {0, 0.4});
  CHECK(fixed.counters.at("circles") == 1);
  CHECK(turns_round(party.track(0), party.track(1)) > 1.4);

  const Summary dynamic = play_figure(party, MLineKind::dynamic, Tick{26}, {0, 0.4});
  CHECK(dynamic.status == Status::arrived);
  CHECK(dynamic.counters.at("circles") == 0);
  CHECK(turns_round(party.track(0), party.track(1)) < 0.7);
}

TEST_CASE("figure 4: a new hit point survives the splitting of two objects") {
  Party party({box(-0.5, 1.6, 2.5, 3)});
  party.invite({-4, 0}, {{8, 0}});
  party.invite({0, 0}, {}, {.radius = 1.5});
  const auto turns = [&] { return turns_round(party.track(0), {party.track(0).size(), Point{1, 2.3}}); };

  const Summary fixed = play_figure(party, MLineKind::fixed, Tick{55}, {0, -1});
  CHECK(fixed.counters.at("circles") == 1);
  CHECK(turns() > 1.4);

  const Summary dynamic = play_figure(party, MLineKind::dynamic, Tick{55}, {0, -1});
  CHECK(dynamic.status == Status::arrived);
  CHECK(dynamic.counters.at("circles") == 0);
  CHECK(turns() < 0.7);
}

TEST_CASE("a robot turns the way that it is told, once it has met the wall") {
  const auto [turn, side] = GENERATE(std::pair("left", 1), std::pair("right", -1));
  Party party({box(0, -2, 1, 2)});
  party.scenario.setting.options["turn"] = turn;
  party.invite({-5, 0}, {{5, 0}});
  CHECK(party.play().status == Status::arrived);
  const std::vector<Point> track = party.track(0);
  const Point turned = *std::ranges::find_if(track, [](Point p) { return p.y != 0; });
  CHECK(turned.x > -0.7);
  CHECK(turned.y * side > 0);
}

TEST_CASE("robots that meet in a ring do not chase each other round it for ever") {
  const int count = GENERATE(2, 7, 15, 20, 24);
  Party party;
  party.scenario.setting.tick_seconds = 0.05;
  for (int robot = 0; robot < count; ++robot) {
    const Point start = 6 * direction_of(robot * 2 * kPi / count);
    party.invite(start, {-start});
  }
  CHECK(party.play().status == Status::arrived);
}

/// A room in the middle of the floor, with a door on its far side.
std::vector<Polygon> room_with_door(double width) {
  return {box(-3, -3, -2.8, 3), box(-3, 2.8, 3, 3), box(-3, -3, 3, -2.8), box(2.8, 1 + width, 3, 3),
          box(2.8, -3, 3, 1)};
}

TEST_CASE("a target is called unreachable only if it is") {
  const Body body =
      GENERATE(Body{}, Body{.footprint = Shape::polygon(box(-0.4, -0.3, 0.4, 0.3))}, Body{.speed = 4});
  const auto [door, status] = GENERATE(std::pair(0.55, Status::unsolvable), std::pair(0.605, Status::stuck),
                                       std::pair(0.63, Status::arrived), std::pair(1.0, Status::arrived));
  const bool goes_in = GENERATE(true, false);
  CAPTURE(body.reach(), body.speed, door, goes_in);
  Party party(room_with_door(door), box(-5, -5, 5, 5));
  party.invite({goes_in ? -4.0 : 0.0, 0}, {{goes_in ? 0.0 : -4.0, 0}}, body);
  CHECK(party.play().status == status);
}

TEST_CASE("a robot alone reaches any target that it can, however the obstacles overlap") {
  Random random(4);
  int arrivals = 0;
  for (int scene = 0; scene < 60; ++scene) {
    Party party;
    const auto floor = party.scenario.setting.map.plane = cluttered(random, 12);
    const Pose start = free_pose(random, *floor, 0.35);
    const Point goal = free_pose(random, *floor, 0.35).position;
    party.invite(start.position, {goal});
    const Status status = party.play().status;
    CAPTURE(scene, status);
    if (status == Status::arrived) {
      ++arrivals;
    } else {
      // A robot with a map, and a little more girth, does no better.
      party.scenario.robots[0].body.radius = 0.32;
      party.scenario.method = "none";
      CHECK(party.play(none::method()).status != Status::arrived);
      CHECK((status == Status::unsolvable || status == Status::stuck));
    }
  }
  CHECK(arrivals > 40);
}

TEST_CASE("a door that a robot blocks proves nothing") {
  Party party(room_with_door(1), box(-5, -5, 5, 5));
  party.invite({-4, 0}, {{0, 0}});
  party.invite({2.9, 1.5}, {{2.9, 1.5}});
  const Summary jam = party.play();
  CHECK(jam.status == Status::stuck);
  REQUIRE(jam.pending.size() == 1);
  CHECK_THAT(jam.pending[0].reason, Contains("jam") && Contains(": b"));

  SECTION("and the robot outside tries again after a fault that outlasts its patience") {
    party.scenario.robots[1].goals = {{1, -1}};
    party.scenario.faults = {
        {.kind = Fault::Kind::crash, .until = Tick{jam.ticks + 100}, .target = RobotId{1}}};
    CHECK(party.play().status == Status::arrived);
  }
  SECTION("and one with nothing to do steps out of it") {
    party.scenario.robots[1].goals = {};
    CHECK(party.play().status == Status::arrived);
  }
}

TEST_CASE("two robots that cannot pass each other in a corridor end as stuck") {
  Party party({}, box(-4, -0.5, 4, 0.5));
  party.invite({-3, 0}, {{3, 0}});
  party.invite({3, 0}, {{-3, 0}});
  const Summary summary = party.play();
  CHECK(summary.status == Status::stuck);
  CHECK(summary.ticks < 3000);
}

TEST_CASE("a ring of unlike robots changes sides without a word") {
  const Shape hook =
      Shape::polygon({{-0.3, -0.3}, {0.3, -0.3}, {0.3, 0.3}, {0.1, 0.3}, {0.1, -0.1}, {-0.3, -0.1}});
  const std::vector<Body> bodies{{.sensing = 0.3},
                                 {.speed = 0.5, .footprint = hook},
                                 {.speed = 2, .accel = 2, .sensing = 4},
                                 {.radius = 0.5, .cycle = 4}};
  Party party;
  party.scenario.setting.options["front"] = GENERATE("voronoi", "bisector");
  for (int robot = 0; robot < 12; ++robot) {
    const Point start = 6 * direction_of(robot * kPi / 6);
    party.invite(start, {-start}, bodies[robot % bodies.size()]).start.heading = robot;
  }
  const Summary summary = party.play();
  CHECK(summary.status == Status::arrived);
  CHECK(summary.messages.sent == 0);
  CHECK(party.recorder.frames.back().poses[1].heading == 1);
}

TEST_CASE("robots may start and end touching each other and the wall") {
  Party party({}, box(0, 0, 6, 6));
  party.invite({0.3, 0.3}, {{5.7, 5.7}});
  party.invite({0.9, 0.3}, {{3, 3}});
  party.invite({0.3, 0.9}, {{3.6, 3}});
  CHECK(party.play().status == Status::arrived);
}

TEST_CASE("under hold_goals: false a robot that is done makes room for the next") {
  Party party;
  party.scenario.setting.hold_goals = false;
  for (const Point start : {Point{-2, 0}, {5, 0}, {0, 7}}) party.invite(start, {{0, 0}});
  CHECK(party.play().status == Status::arrived);
}

TEST_CASE("a robot keeps to its route, also after a crash, and others go round it") {
  Party party;
  const Body body = GENERATE(Body{}, Body{.accel = 1}, Body{.cycle = 3});
  party.invite({-4, 0}, {{4, 3}, {-4, 0}}, body).route = {{Point{4, 0}}};
  party.invite({3, 0}, {{-6, 0}});
  party.scenario.faults = {
      {.kind = Fault::Kind::crash, .at = {190}, .until = Tick{200}, .target = RobotId{0}}};
  CHECK(party.play().status == Status::arrived);
  double astray = 0;
  for (const Point p : party.track(0)) {
    astray = std::max(astray,
                      std::min(distance(p, Segment{{-4, 0}, {4, 0}}), distance(p, Segment{{4, 0}, {4, 3}})));
  }
  CHECK(astray < 1e-5);
}

TEST_CASE("a sketch shows the view, the front and the M-line of a robot that goes round another") {
  Party party;
  const cocktail::Rules rules{.s_max = 0.1};
  cocktail::Robot robot(rules, party.invite({}, {{5, 0}}), 1);
  Senses senses;
  senses.scan = {{Echo::Kind::robot, {{0.7, -0.28}, {0.7, 0.28}}, Circle{{0.8, 0}, 0.3}, RobotId{7}}};
  Effects effects;
  robot.sense(senses, effects);
  Sketch sketch;
  robot.sketch(sketch);
  CHECK(sketch.waiting_on == std::vector{RobotId{7}});
  REQUIRE(sketch.figures.size() == 3);
  CHECK(sketch.figures[0].layer == "visible outlines");
  CHECK(sketch.figures[1].points.front().x == Approx(0.4));
  CHECK(sketch.figures[2].points == std::vector<Point>{{0, 0}, {5, 0}});
}

}  // namespace
}  // namespace fleetpact::test
