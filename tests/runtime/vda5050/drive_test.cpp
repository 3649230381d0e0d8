#include <catch2/catch.hpp>

#include "protocol/motion/vehicle/vehicle_follower.hpp"
#include "protocol/safety/base_guard.hpp"
#include "runtime/live/serve.hpp"
#include "tests/runtime/vda5050/yard.hpp"

namespace fleetpact::vehicles {
namespace {

using Catch::Contains;

constexpr int kSeeds = 4;

Scenario with_either_method_and_arbiter() {
  const auto method = GENERATE(as<std::string>(), "precedence", "discof");
  const ArbiterKind arbiter = GENERATE(ArbiterKind::local, ArbiterKind::central);
  return two_halls(method, arbiter);
}

void check_arrival(Yard& yard, double least_gap = 2 * kError) {
  const Setting& setting = yard.scenario.setting;
  CAPTURE(yard.scenario.method, setting.arbiter, setting.seed);
  const Summary summary = yard.run();
  for (const auto& [robot, reason] : summary.pending) UNSCOPED_INFO(robot << ": " << reason);
  CHECK(summary.status == Status::arrived);
  CHECK(yard.least_gap >= least_gap);
}

TEST_CASE("vehicles that lag, fall silent and reboot keep their errors apart, and arrive") {
  Yard yard(with_either_method_and_arbiter(), GENERATE(range(1, kSeeds)));
  yard.troubled_until = 600;
  check_arrival(yard);
}

TEST_CASE("so do vehicles that are far slower than stated, and unsure of their positions") {
  Yard yard(with_either_method_and_arbiter(), GENERATE(range(1, kSeeds)));
  yard.speed = 0.7;
  yard.noise = 0.04;
  check_arrival(yard, 2 * (kError - yard.noise));
}

TEST_CASE("no vehicle depends on the radio, or on a robot's memory, for its safety") {
  Yard yard(with_either_method_and_arbiter(), GENERATE(range(1, kSeeds)));
  const Tick end{400};
  yard.scenario.faults = {
      {.kind = Fault::Kind::loss, .until = end, .probability = 0.4},
      {.kind = Fault::Kind::delay, .until = end, .probability = 0.2, .ticks = 20},
      {.kind = Fault::Kind::duplicate, .until = end, .probability = 0.2},
      {.kind = Fault::Kind::mute, .at = Tick{90}, .until = Tick{150}, .target = RobotId{1}}};
  for (std::uint32_t crash = 0; crash < 10; ++crash) {
    const Tick at{(37 * crash) + 10};
    yard.scenario.faults.push_back({.kind = Fault::Kind::crash,
                                    .at = at,
                                    .until = at + 1 + (9 * (crash % 3)),
                                    .target = RobotId{crash % 5}});
  }
  check_arrival(yard);
}

/// Drives by way of the lane's middle, and asks for all of its way at once.
class Reckless final : public Mind {
 public:
  explicit Reckless(const Mission& mission)
      : goal_(mission.goals.back()), follower_(mission.body.speed * kTick) {}

  void sense(const Senses& senses, Effects& effects) override {
    follower_.sense(senses);
    const double side = senses.pose.position.x < 6 ? 1.5 : -1.5;
    if (!follower_.on_path())
      follower_.follow(line_through({senses.pose.position, {6 - side, 3}, {6 + side, 3}, goal_}), 0);
    follower_.advance(kInfinity, effects);
  }
  void hear(Round /*round*/, std::span<const Packet> /*inbox*/, Effects& /*effects*/) override {}

 private:
  Point goal_;
  vehicle::VehicleFollower follower_;
};

MethodInfo reckless() {
  struct Fleetwide final : Method {
    std::unique_ptr<Mind> robot(RobotId /*id*/, const Mission& mission, Epoch /*epoch*/) const override {
      return std::make_unique<Reckless>(mission);
    }
    std::unique_ptr<Mind> arbiter(Epoch /*epoch*/) const override { return nullptr; }
  };
  return {"reckless",    {}, {}, false, [](const Setting&) { return std::make_unique<Fleetwide>(); },
          Habitat::plane};
}

TEST_CASE("no base enters another, even if the method heeds nobody") {
  Yard yard(two_halls("reckless"), GENERATE(1U, 2U, 3U));
  yard.methods.push_back(reckless());
  yard.scenario.max_ticks = Tick{400};
  yard.scenario.radio_loss = 0.3;
  yard.troubled_until = 200;
  CHECK(yard.run().status == Status::timeout);
  CHECK(yard.least_gap >= 2 * kError);
  CHECK(yard.least_gap < 0.3);
}

TEST_CASE("an order's horizon is the rest of the way to the goal") {
  Yard yard(with_either_method_and_arbiter());
  int seen = 0;
  yard.each_tick = [&] {
    const ModelVehicle& vehicle = yard.vehicles[0];
    if (vehicle.nodes.empty() || distance(vehicle.at, Point{1, 1}) > 1) return;
    ++seen;
    REQUIRE_FALSE(vehicle.horizon.empty());
    CHECK(distance(vehicle.horizon.back(), Point{10, 5}) <= kGoalTolerance);
  };
  check_arrival(yard);
  CHECK(seen > 0);
}

TEST_CASE("a silent vehicle keeps its base, and those that need none of it go on") {
  Yard yard(with_either_method_and_arbiter());
  yard.scenario.robots[0].goals = {{4, 1}};
  yard.scenario.robots[3].goals = {{2, 5}, {4, 1}};
  yard.scenario.robots[4].goals = {{1, 4}};
  yard.scenario.setting.hold_goals = false;
  yard.scenario.max_ticks = Tick{900};
  yard.speed = 1;
  yard.each_tick = [&] {
    const std::deque<std::pair<std::string, Point>>& nodes = yard.vehicles[0].nodes;
    if (!nodes.empty() && distance(nodes.back().second, Point{4, 1}) < 1) yard.is_silent[0] = true;
  };
  const Summary summary = yard.run();
  CHECK(yard.least_gap >= 2 * kError);
  CAPTURE(yard.scenario.method, yard.scenario.setting.arbiter);
  for (const auto& [robot, reason] : summary.pending) UNSCOPED_INFO(robot << ": " << reason);
  REQUIRE(summary.pending.size() == 2);
  CHECK(summary.pending[0].reason == "its vehicle is silent");
  CHECK(summary.pending[1].robot == "3");
}

TEST_CASE("a paused vehicle holds up neither the start nor, however its position jitters, the end") {
  Yard yard(two_halls());
  yard.vehicles[3].hindrance = "is paused";
  yard.noise = 0.02;
  const Summary summary = yard.run();
  CHECK(summary.status == Status::stuck);
  REQUIRE(summary.pending.size() == 1);
  CHECK(summary.pending[0].reason == "its vehicle is paused");
}

TEST_CASE("the vehicle of a robot that has crashed for good is stopped, and others go round it") {
  Yard yard(with_either_method_and_arbiter());
  yard.scenario.robots[1].goals = {{3.5, 3}};
  yard.scenario.robots[1].body.speed = 0.2;
  yard.scenario.faults = {{.kind = Fault::Kind::crash, .at = Tick{5}, .target = RobotId{1}}};
  const Summary summary = yard.run();
  CHECK(summary.arrived == 4);
  CHECK_FALSE(yard.vehicles[1].is_busy());
  CHECK(yard.least_gap >= kError);
}

TEST_CASE("a stray stops its neighbours and nobody else, and goes on from where it stands") {
  Yard yard(with_either_method_and_arbiter());
  yard.scenario.setting.range = 3;
  yard.each_tick = [&] {
    if (yard.ticks != Yard::kStartUpTicks) return;
    yard.vehicles[0] = {yard.vehicles[0].at + Point{0.8, 0}};
  };
  check_arrival(yard, kError);
  CHECK_THAT(yard.news, Contains("robot 0: its vehicle has strayed") &&
                            Contains("robot 1: its vehicle is stopped, since that of robot 0 is astray") &&
                            !Contains("robot 3:"));
}

TEST_CASE("a vehicle that is put down on another's base stops that one without a word") {
  Scenario scenario = two_halls();
  scenario.robots.resize(2);
  Yard yard(scenario);
  yard.scenario.robots[0].goals.clear();
  yard.scenario.faults = {
      {.kind = Fault::Kind::mute, .at = Tick{5}, .until = Tick{100}, .target = RobotId{0}}};
  yard.speed = 0.1;
  yard.each_tick = [&] {
    if (yard.ticks == Yard::kStartUpTicks + 10) yard.vehicles[0].at = {3.5, 3};
    if (yard.ticks == Yard::kStartUpTicks + 15) yard.vehicles[1].cancel(yard.vehicles[1].is_cancelled);
    if (yard.ticks == Yard::kStartUpTicks + 20) yard.speed = 2;
  };
  check_arrival(yard, kError);
  CHECK_THAT(yard.news, Contains("robot 1: its vehicle is stopped, since that of robot 0"));
}

TEST_CASE("vehicles may start within their errors of a wall and of each other, but not touching") {
  Scenario scenario = two_halls();
  scenario.robots[0].start.position = {0.3, 2.6};
  scenario.robots[2].start.position = {1, 3.6};
  Yard tight(scenario);
  check_arrival(tight, 0.099);
  scenario.robots[0].start.position = {1, 2.6};
  CHECK_THROWS_WITH(Yard(scenario).run(), Contains("too near that of robot '0'"));
}

/// For a while it gives a new goal to each robot that has arrived, and now and then to one that has not.
class Foreman final : public GoalSource {
 public:
  Foreman(Yard& yard, std::uint64_t seed) : yard_(yard), dice_(seed) {}

  std::vector<NewGoal> attend(std::span<const RobotStatus> robots) override {
    const bool is_busy = ++ticks_ < 600;
    all_arrived = !is_busy && std::ranges::all_of(robots, &RobotStatus::has_arrived);
    yard_.stop = all_arrived || ticks_ > 6000;
    std::vector<NewGoal> changes;
    for (Slot robot = 0; is_busy && robot < robots.size(); ++robot) {
      if (dice_.unit() > (robots[robot].has_arrived ? 0.1 : 0.005)) continue;
      changes.push_back(
          {robot, Point{0.8 + (7 * dice_.below(2)) + (3.4 * dice_.unit()), 0.8 + (4.4 * dice_.unit())}});
    }
    return changes;
  }

  bool all_arrived = false;

 private:
  Yard& yard_;
  Random dice_;
  int ticks_ = 0;
};

TEST_CASE("vehicles take new goals at any moment, and reach the last ones") {
  // The later seeds have goals too near each other to touch at once, or vehicles that stand cramped.
  Yard yard(with_either_method_and_arbiter(), GENERATE(range(1, kSeeds), 4, 13, 20, 25, 41, 65, 113));
  yard.scenario.setting.hold_goals = false;
  CAPTURE(yard.scenario.method, yard.scenario.setting.arbiter, yard.scenario.setting.seed);
  Foreman foreman(yard, yard.scenario.setting.seed);
  const Summary summary = yard.run(in_this_process, &foreman);
  for (const auto& [robot, reason] : summary.pending) UNSCOPED_INFO(robot << ": " << reason);
  for (const ModelVehicle& vehicle : yard.vehicles) UNSCOPED_INFO(vehicle.at.x << ", " << vehicle.at.y);
  CHECK(foreman.all_arrived);
  CHECK(summary.collisions == 0);
  CHECK(yard.least_gap >= kError);
}

}  // namespace
}  // namespace fleetpact::vehicles
