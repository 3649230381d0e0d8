// The minds, their leads and the traffic, in made-up time, against vehicles that do their worst.
#include <catch2/catch.hpp>

#include "geometry/hash.hpp"
#include "protocol/registry.hpp"
#include "runtime/vehicles/leads.hpp"

namespace fleetpact::vehicles {
namespace {

constexpr double kRadius = 0.25;
constexpr double kError = 0.1;
constexpr double kTick = 0.1;

/// It keeps to the standard and no more: a cancelled order is driven to the end of its base.
struct ModelVehicle {
  Point at;
  std::string order_id{};
  std::int64_t update_id = 0;
  std::string last_node{};
  std::int64_t last_released = 0;
  std::deque<std::pair<std::string, Point>> nodes{};

  void take(const Order& order) {
    const bool is_update = order.id == order_id;
    if (is_update ? order.update_id <= update_id || order.first_node != last_released
                  : !nodes.empty() || distance(order.base.front(), at) > kError) {
      return;
    }
    order_id = order.id;
    update_id = order.update_id;
    last_released = order.first_node;
    for (const Point node : std::span(order.base).subspan(1))
      nodes.emplace_back(node_id(order.id, ++last_released), node);
  }

  void drive(double length) {
    while (!nodes.empty() && distance(at, nodes.front().second) <= length) {
      length -= distance(at, nodes.front().second);
      std::tie(last_node, at) = nodes.front();
      nodes.pop_front();
    }
    if (!nodes.empty()) at = at + (length * unit(nodes.front().second - at));
  }

  State state() const { return {order_id, update_id, last_node, !nodes.empty(), Pose{at}}; }
};

Scenario two_halls(const std::string& method, ArbiterKind arbiter) {
  Scenario scenario;
  scenario.method = method;
  scenario.setting.arbiter = arbiter;
  scenario.setting.lockstep = false;
  scenario.setting.map.plane = std::make_shared<FloorPlan>(
      Outlines{{{0, 0}, {12, 0}, {12, 6}, {0, 6}},
               {{{5, 0}, {7, 0}, {7, 2.2}, {5, 2.2}}, {{5, 3.8}, {7, 3.8}, {7, 6}, {5, 6}}}});
  for (const Point start : {Point{1, 1}, {1, 3}, {1, 5}, {11, 1}, {11, 5}}) {
    const Point goal{start.x < 6 ? 10.0 : 2.0, 6 - start.y};
    scenario.robots.push_back({std::to_string(scenario.robots.size()), {kRadius, 2}, {start}, {goal}, {}});
  }
  return scenario;
}

class Rehearsal {
 public:
  Rehearsal(const Scenario& scenario, std::uint64_t seed)
      : traffic(scenario, kError, "r"), scenario_(scenario), seed_(seed) {
    for (const Mission& robot : scenario_.robots) {
      vehicles.push_back({robot.start.position});
      traffic.dispatcher(vehicles.size() - 1).hear(vehicles.back().state(), 0);
    }
    traffic.start();
    leads_.emplace(scenario_, methods_, kError, traffic,
                   RunOptions{.execution = RunOptions::Execution::calling_thread});
  }

  /// With `trouble`, messages are lost, and vehicles go silent for a while, dawdle and reboot.
  void tick(bool trouble) {
    Decisions decisions;
    leads_->think(decisions);
    const double now = kTick * static_cast<double>(leads_->tick().value);
    const std::vector<Outgoing> mail = traffic.direct(leads_->tick(), now);
    for (std::size_t robot = 0; robot < vehicles.size(); ++robot) {
      ModelVehicle& vehicle = vehicles[robot];
      const std::uint64_t spell = hash_of(seed_, robot, static_cast<std::uint64_t>(now / 7)) % 5;
      const auto gets_through = [&] { return !trouble || (spell != 0 && !chance(0.2)); };
      if (mail[robot].order && gets_through()) vehicle.take(*mail[robot].order);
      vehicle.drive((trouble && spell == 1 ? 0.3 : 2) * kTick);
      if (trouble && chance(0.005)) vehicle = {vehicle.at};
      if (gets_through()) traffic.dispatcher(robot).hear(vehicle.state(), now + 0.01);
      for (std::size_t other = 0; other < robot; ++other)
        least_gap = std::min(least_gap, distance(vehicle.at, vehicles[other].at) - (2 * kRadius));
    }
  }

  bool all_arrive(int troubled_ticks) {
    for (int ticks = 0; ticks < troubled_ticks + 3000; ++ticks) {
      tick(ticks < troubled_ticks);
      const auto is_there = [](const ModelVehicle& vehicle, const Mission& robot) {
        return distance(vehicle.at, robot.goals.back()) <= kGoalTolerance;
      };
      if (std::ranges::equal(vehicles, scenario_.robots, is_there)) return true;
    }
    return false;
  }

  Traffic traffic;
  std::vector<ModelVehicle> vehicles;
  double least_gap = kInfinity;

 private:
  bool chance(double probability) { return dice_.unit() < probability; }

  Registry methods_ = built_in_methods();
  Scenario scenario_;
  std::uint64_t seed_;
  Random dice_{seed_};
  std::optional<Leads> leads_;
};

TEST_CASE("vehicles that lag, fall silent and reboot keep their errors apart, and arrive") {
  const auto method = GENERATE(as<std::string>(), "precedence", "discof");
  const ArbiterKind arbiter = GENERATE(ArbiterKind::local, ArbiterKind::central);
  const std::uint64_t seed = GENERATE(range(1, 6));
  CAPTURE(method, arbiter, seed);
  Rehearsal rehearsal(two_halls(method, arbiter), seed);
  CHECK(rehearsal.all_arrive(600));
  CHECK(rehearsal.least_gap >= 2 * kError);
}

TEST_CASE("no base enters another, even if the leads run into each other") {
  Rehearsal rehearsal(two_halls("none", ArbiterKind::local), GENERATE(1U, 2U, 3U));
  CHECK_FALSE(rehearsal.all_arrive(600));
  CHECK(rehearsal.least_gap >= 2 * kError);
  CHECK(rehearsal.least_gap < 1);
}

TEST_CASE("a stray stops its neighbours and nobody else, until it can be led back") {
  Rehearsal rehearsal(two_halls("precedence", ArbiterKind::local), 1);
  rehearsal.vehicles[0].at = {1, 2.4};
  for (int ticks = 0; ticks < 50; ++ticks) rehearsal.tick(false);
  CHECK(rehearsal.traffic.trouble(1) == "its vehicle is stopped, since that of robot 0 is astray nearby");
  CHECK(rehearsal.vehicles[1].at == Point{1, 3});
  CHECK(rehearsal.vehicles[3].at != Point{11, 1});
  rehearsal.vehicles[0].at = {1, 1.8};
  CHECK(rehearsal.all_arrive(0));
}

TEST_CASE("vehicles start nearer to each other than leads may, but not within their errors") {
  Scenario scenario = two_halls("precedence", ArbiterKind::local);
  scenario.robots[0].start.position = {0.36, 2.6};
  CHECK(Rehearsal(scenario, 1).all_arrive(0));
  scenario.robots[0].start.position = {1, 2.4};
  CHECK_THROWS_WITH(Rehearsal(scenario, 1), Catch::Contains("too near that of robot '0'"));
}

}  // namespace
}  // namespace fleetpact::vehicles
