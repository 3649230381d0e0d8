// Precedence, RMTRACK and the pact over slow and narrow radios, with a centre that only advises, and with
// sensors that err.
#include <catch2/catch.hpp>

#include "protocol/methods/registry.hpp"
#include "runtime/sim/run.hpp"
#include "tests/geometry/plane/samples.hpp"

namespace fleetpact::test::plane_radio {
namespace {

using FaultKind = Fault::Kind;

std::string each_method() { return GENERATE(as<std::string>{}, "precedence", "rmtrack", "pact"); }

struct Room {
  Room(std::string method, ArbiterKind arbiter) {
    scenario.setting.hold_goals = method != "pact";
    scenario.method = std::move(method);
    scenario.setting.arbiter = arbiter;
    scenario.setting.map.plane = floor_of(box(-10, -10, 10, 10));
    scenario.max_ticks = {3000};
  }

  Mission& add(Point start, std::vector<Point> goals) {
    return scenario.robots.emplace_back(
        Mission{std::to_string(scenario.robots.size()), {}, {start}, std::move(goals), {}});
  }
  /// Eight robots cross the middle from all sides, past one that idles there.
  Room& with_crowd(std::uint64_t seed) {
    Random random(seed);
    scenario.setting.seed = seed;
    for (int robot = 0; robot < 8; ++robot) {
      const double angle = kPi * robot / 4;
      add((6 + (2 * random.unit())) * direction_of(angle),
          {-7 * direction_of(angle + 0.2 + (0.4 * random.unit()))});
    }
    add({1, 1}, {});
    return *this;
  }

  Summary run() const {
    const Summary summary =
        fleetpact::run(scenario, built_in_methods(), {.execution = RunOptions::Execution::calling_thread});
    CHECK(summary.status == Status::arrived);
    CHECK(summary.breach.empty());
    return summary;
  }
  double cost() const { return static_cast<double>(run().sum_of_costs); }

  Scenario scenario;
};

TEST_CASE("in the plane, a robot alone pays for latency only as it sets out") {
  Room room(each_method(), ArbiterKind::central);
  CAPTURE(room.scenario.method);
  room.add({-8, 0}, {{8, 0}});
  const double quick = room.cost();
  room.scenario.radio.latency = 0.3;
  CHECK(room.cost() <= quick + 20);
}

TEST_CASE("in the plane, a crowd gets through at little cost over a slow or narrow radio") {
  Room room(each_method(), GENERATE(ArbiterKind::local, ArbiterKind::central, ArbiterKind::hybrid));
  CAPTURE(room.scenario.method, room.scenario.setting.arbiter);
  const double quick = room.with_crowd(1).cost();
  SECTION("two ticks a hop") {
    room.scenario.radio = {.latency = 0.15, .jitter = 0.1};
    CHECK(room.cost() <= 1.35 * quick);
  }
  SECTION("250 kbit/s") {
    room.scenario.radio.bitrate = 250'000;
    CHECK(room.cost() <= 1.35 * quick);
  }
  SECTION("two rounds") {
    room.scenario.setting.rounds = 2;
    CHECK(room.cost() <= 1.2 * quick);
  }
  SECTION("a second a hop, and loss") {
    room.scenario.radio.latency = 1;
    room.scenario.radio_loss = 0.2;
    CHECK(room.cost() <= 2.5 * quick);
  }
}

TEST_CASE("in the plane, minds that were paused make sense of their old mail") {
  Room room(each_method(), GENERATE(ArbiterKind::local, ArbiterKind::central, ArbiterKind::hybrid));
  CAPTURE(room.scenario.method, room.scenario.setting.arbiter);
  room.with_crowd(2).scenario.radio = {.latency = 0.05, .jitter = 0.1};
  for (Tick at{10}; const RobotId target : {kArbiter, RobotId{0}, RobotId{3}, RobotId{6}}) {
    room.scenario.faults.push_back({.kind = FaultKind::pause, .at = at, .until = at + 45, .target = target});
    at = at + 20;
  }
  CHECK(room.run().ticks < 600);
}

TEST_CASE("in the plane, the hybrid arbiter is as good as the centre that it hears") {
  const std::string method = each_method();
  CAPTURE(method);
  CHECK(Room(method, ArbiterKind::hybrid).with_crowd(3).cost() <=
        1.02 * Room(method, ArbiterKind::central).with_crowd(3).cost());
}

TEST_CASE("in the plane, the hybrid arbiter is as good as the local one without its centre") {
  Room room(each_method(), ArbiterKind::local);
  CAPTURE(room.scenario.method);
  const double local = room.with_crowd(4).cost();
  room.scenario.setting.arbiter = ArbiterKind::hybrid;
  std::vector<Fault>& faults = room.scenario.faults;
  SECTION("it is lost") { faults = {{.kind = FaultKind::crash, .at = {5}, .target = kArbiter}}; }
  SECTION("half the room does not hear it") {
    faults = {{.kind = FaultKind::loss, .target = kArbiter, .area = Area{{-10, -10}, {0, 10}}}};
  }
  SECTION("it hears the robots, and they do not hear it") {
    std::vector<RobotId> robots;
    for (std::uint32_t robot = 0; robot < room.scenario.robots.size(); ++robot)
      robots.push_back(RobotId{robot});
    faults = {{.kind = FaultKind::partition, .groups = {robots, {kArbiter}}, .one_way = true}};
  }
  SECTION("it comes and goes") {
    for (Tick at{4}; at.value < 200; at = at + 20)
      faults.push_back({.kind = FaultKind::crash, .at = at, .until = at + 9, .target = kArbiter});
  }
  CHECK(room.cost() <= 1.2 * local);
}

TEST_CASE("precedence: the centre's advice keeps robots that are out of range from meeting in a lane") {
  Room room("precedence", GENERATE(ArbiterKind::local, ArbiterKind::hybrid));
  for (const double way : {1.0, -1.0})
    room.add({-9 * way, 3}, {{9 * way, -3}}).route = {{-7 * way, 0}, {7 * way, 0}};
  CHECK((room.run().counters.at("reroutes") == 0) == (room.scenario.setting.arbiter == ArbiterKind::hybrid));
}

TEST_CASE("in the plane, sensors that err cost little") {
  Room room(each_method(), GENERATE(ArbiterKind::local, ArbiterKind::central));
  CAPTURE(room.scenario.method, room.scenario.setting.arbiter);
  const double exact = room.with_crowd(5).cost();
  room.scenario.setting.sensor_error = 0.05;
  CHECK(room.cost() <= 1.25 * exact);
}

TEST_CASE("in the plane, a robot gets round a dead one that it starts nearer to than its sensors can tell") {
  Room room(each_method(), ArbiterKind::local);
  CAPTURE(room.scenario.method);
  room.add({-0.64, 0.05}, {{4, 0}});
  room.add({0, 0}, {});
  room.scenario.setting.sensor_error = 0.05;
  room.scenario.faults = {{.kind = FaultKind::crash, .target = RobotId{1}}};
  CHECK(room.run().ticks < 200);
}

TEST_CASE("precedence: robots that only sense each other break the tie") {
  Room room("precedence", ArbiterKind::local);
  const int robots = GENERATE(2, 3, 4);
  const double apart = GENERATE(kPi / 2, 2 * kPi / 3, kPi);
  CAPTURE(robots, apart);
  for (int robot = 0; robot < robots; ++robot) {
    const Point way = direction_of(robots == 2 ? apart * robot : 2 * kPi * robot / robots);
    room.add(-4 * way, {5 * way});
  }
  room.scenario.faults = {{.kind = FaultKind::mute}};
  CHECK(room.run().ticks < 300);
}

TEST_CASE("precedence: robots that only sense each other take turns where their routes cross") {
  Room room("precedence", ArbiterKind::local);
  const double head_start = GENERATE(-0.3, 0.0, 0.3);
  const std::optional<double> accel = GENERATE(std::optional<double>{}, std::optional(1.0));
  CAPTURE(head_start, accel.has_value());
  room.add({-5 + head_start, 0}, {{5, 0}});
  room.add({0, -5}, {{0, 5}});
  for (Mission& robot : room.scenario.robots) {
    robot.route.emplace();
    robot.body.accel = accel;
  }
  room.scenario.faults = {{.kind = FaultKind::mute}};
  CHECK(room.run().ticks < 170);
}

TEST_CASE("precedence: a slow radio is no worse than a dead one") {
  Room room("precedence", ArbiterKind::local);
  room.with_crowd(GENERATE(1, 2)).scenario.radio_loss = 1;
  const double dead = room.cost();
  room.scenario.radio_loss = 0;
  for (const double latency : {0.1, 0.5, 1.0, 3.0}) {
    CAPTURE(latency);
    room.scenario.radio.latency = latency;
    CHECK(room.cost() <= dead);
  }
}

}  // namespace
}  // namespace fleetpact::test::plane_radio
