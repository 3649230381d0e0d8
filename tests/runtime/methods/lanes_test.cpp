// Whole runs on lanes: the referee, the follower with its zone guard, and precedence.
#include <catch2/catch.hpp>

#include "geometry/graph/lane_map.hpp"
#include "geometry/plane/rectangle.hpp"
#include "protocol/methods/registry.hpp"
#include "protocol/motion/follower.hpp"
#include "protocol/motion/legs.hpp"
#include "runtime/sim/run.hpp"
#include "runtime/sim/world/lane_referee.hpp"

namespace fleetpact::test {
namespace {

/// Drives to one goal after another, says nothing, and leaves all the rest to its follower.
class BlindDriver final : public Mind {
 public:
  BlindDriver(const Setting& setting, RobotId id, const Mission& mission)
      : setting_(setting), mission_(mission), follower_(Follower::make(id, mission.body, setting)) {}

  void sense(const Senses& senses, Effects& effects) override {
    follower_->sense(senses);
    const std::size_t leg = current_leg(mission_, senses);
    if (leg != leg_ && follower_->can_halt()) {
      leg_ = leg;
      follower_->follow(plan_leg(setting_, mission_, leg, senses.pose).path);
    }
    follower_->advance(follower_->path().length(), effects);
  }
  void hear(Round /*round*/, std::span<const Packet> /*inbox*/, Effects& /*effects*/) override {}

 private:
  const Setting& setting_;
  Mission mission_;
  std::unique_ptr<Follower> follower_;
  std::optional<std::size_t> leg_;
};

struct BlindDriving final : Method {
  explicit BlindDriving(Setting given) : setting(std::move(given)) {}
  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch /*epoch*/) const override {
    return std::make_unique<BlindDriver>(setting, id, mission);
  }
  std::unique_ptr<Mind> arbiter(Epoch /*epoch*/) const override { return nullptr; }

  Setting setting;
};

struct LaneRun {
  LaneRun(const std::string& method, const std::vector<Point>& nodes) {
    scenario.method = method;
    scenario.setting.range = 20;
    scenario.max_ticks = {6000};
    for (const Point node : nodes) site.add_node(std::to_string(site.nodes.size()), node);
  }

  void chain(const std::vector<LaneMap::Index>& nodes, bool two_way = false) {
    for (std::size_t at = 1; at < nodes.size(); ++at) site.join(nodes[at - 1], nodes[at], two_way);
  }
  void add(LaneMap::Index start, const std::vector<LaneMap::Index>& goals) {
    Mission& robot = scenario.robots.emplace_back(
        Mission{std::to_string(scenario.robots.size()), body, {site.nodes[start].at}, {}, {}});
    for (const LaneMap::Index goal : goals) robot.goals.push_back(site.nodes[goal].at);
  }
  Summary run() {
    scenario.setting.map = on_lanes(std::make_shared<const LaneMap>(site));
    Registry methods = built_in_methods();
    methods.push_back(
        {.name = "blind",
         .options = {},
         .counters = {},
         .set_up = [](const Setting& setting) { return std::make_unique<BlindDriving>(setting); },
         .habitat = Habitat::plane,
         .abilities = {.lanes = true}});
    return fleetpact::run(scenario, methods, {.execution = RunOptions::Execution::calling_thread});
  }
  Summary run_to_arrival() {
    Summary summary = run();
    CAPTURE(summary.breach, summary.collision, summary.ticks);
    CHECK(summary.status == Status::arrived);
    CHECK(summary.breaches == 0);
    return summary;
  }

  LaneMap::Drawing site;
  Body body;
  Scenario scenario;
};

/// Three tracks side by side, whose middle parts are one zone. A robot shuttles along each.
LaneRun tracks_through_a_zone(const std::string& method, std::optional<double> accel) {
  std::vector<Point> nodes;
  for (const double y : {0, 2, 4}) nodes.insert(nodes.end(), {{0, y}, {2, y}, {5, y}, {7, y}});
  LaneRun lanes(method, nodes);
  lanes.body.accel = accel;
  lanes.site.zones = {{"lift", {1, 2, 5, 6, 9, 10}}};
  for (const LaneMap::Index first : {0, 4, 8}) {
    lanes.chain({first, first + 1, first + 2, first + 3}, true);
    lanes.add(first, {first + 3, first, first + 3, first, first + 3, first});
  }
  return lanes;
}

TEST_CASE("the referee names each way of breaking the rules of lanes") {
  LaneRun lanes("none", {{0, 0}, {4, 0}});
  lanes.site.join(0, 1, false, 0.5);
  lanes.add(0, {});
  lanes.run();
  const auto breach = [&](Point to) {
    std::vector<BodyState> before(1);
    std::vector<BodyState> after(1);
    before[0].pose.position = {2, 0};
    after[0].pose.position = to;
    return lane_breaches(lanes.scenario, before, after).at(0);
  };
  CHECK(breach({2.05, 0}).empty());
  CHECK(breach({2.06, 0}).starts_with("exceeds the limit of 0.5"));
  CHECK(breach({1.99, 0}).starts_with("drives against"));
  CHECK(breach({2.01, 0.03}).starts_with("leaves the lanes"));
  CHECK_THAT(tracks_through_a_zone("none", {}).run().breach, Catch::Contains("in the zone 'lift' with"));
}

TEST_CASE("a follower brakes in time for a speed limit, and no sooner") {
  LaneRun lanes("blind", {{0, 0}, {10, 0}, {12, 0}, {22, 0}});
  lanes.chain({0, 1});
  lanes.site.join(1, 2, false, 0.5);
  lanes.chain({2, 3});
  lanes.body = {.speed = 2, .accel = 1};
  lanes.add(0, {3});
  const Summary summary = lanes.run_to_arrival();
  // 14 s at the limits, 2 s for starting and stopping, and 1.125 s for the slow lane's ends.
  CHECK(summary.sum_of_costs == Approx(171).margin(6));
  CHECK(summary.lower_bound == Approx(140).margin(1));
}

TEST_CASE("the guard alone keeps a zone to one robot, and gives each its turn") {
  LaneRun lanes = tracks_through_a_zone("blind", GENERATE(std::optional<double>(), std::optional(0.5)));
  lanes.scenario.setting.sensor_error = GENERATE(0.0, 0.1);
  lanes.scenario.robots[0].body.speed = 3;
  if (GENERATE(false, true)) {
    lanes.scenario.faults.push_back({.kind = Fault::Kind::stall, .probability = 0.2});
    for (std::int64_t at = 10; at < 900; at += 23)
      lanes.scenario.faults.push_back({.kind = Fault::Kind::crash,
                                       .at = {at},
                                       .until = Tick{at + 2},
                                       .target = static_cast<RobotId>(at % 3)});
  }
  CHECK(lanes.run_to_arrival().longest_wait < 900);
}

TEST_CASE("a robot that waits for a zone leaves room for the one inside to get out") {
  LaneRun lanes("blind", {{-5, 0}, {0, 0}, {0, 5}, {5, 0}, {0, -5}});
  lanes.chain({0, 1, 3});
  lanes.chain({2, 1, 4});
  lanes.site.zones = {{"crossing", {1}}};
  lanes.body.accel = GENERATE(std::optional<double>(), std::optional(1.0));
  lanes.add(0, {3});
  lanes.add(2, {4});
  lanes.run_to_arrival();
}

TEST_CASE("precedence on lanes") {
  const ArbiterKind arbiter = GENERATE(ArbiterKind::local, ArbiterKind::central, ArbiterKind::hybrid);
  const auto arrive = [arbiter](LaneRun& lanes) {
    lanes.scenario.setting.arbiter = arbiter;
    return lanes.run_to_arrival();
  };
  SECTION("takes turns in a zone") {
    LaneRun lanes = tracks_through_a_zone("precedence", 1);
    arrive(lanes);
  }
  SECTION("passes in a siding") {
    LaneRun lanes("precedence", {{0, 0}, {3, 0}, {14, 0}, {3, 2.5}});
    lanes.chain({0, 1, 2}, true);
    lanes.chain({1, 3}, true);
    lanes.scenario.setting.range = 4;
    if (GENERATE(false, true)) lanes.body.footprint = Shape::polygon(rectangle({-0.3, -0.2}, {0.5, 0.2}));
    lanes.add(0, {2});
    lanes.add(2, {0});
    arrive(lanes);
  }
  SECTION("moves a robot that has arrived round a one-way ring, and not into a sink") {
    LaneRun lanes("precedence", {{0, 0}, {4, 0}, {8, 0}, {8, 5}, {0, 5}, {4, -2}, {11, 0}});
    lanes.chain({0, 1, 2, 3, 4, 0});
    lanes.chain({1, 5});
    lanes.chain({2, 6}, true);
    lanes.add(0, {6});
    lanes.add(1, {1});
    arrive(lanes);
  }
  SECTION("moves an idle robot out of a zone that it is not in the way in") {
    LaneRun lanes = tracks_through_a_zone("precedence", {});
    lanes.scenario.robots.resize(1);
    lanes.add(9, {});
    arrive(lanes);
  }
  SECTION("does not drive up a one-way lane so far that the robot at its end cannot leave") {
    LaneRun lanes("precedence", {{4, -4}, {0, 0}, {0, -6}, {-3, -6}});
    lanes.chain({0, 1, 2, 0});
    lanes.chain({2, 3}, true);
    lanes.add(0, {2});
    lanes.add(1, {});
    arrive(lanes);
  }
  SECTION("lets a robot out of a long dead end") {
    LaneRun lanes("precedence", {{0, 0}, {10, 0}, {14, 0}, {-3, 0}, {0, 3}});
    lanes.chain({3, 0, 1, 2}, true);
    lanes.chain({0, 4}, true);
    lanes.add(1, {2});
    lanes.add(2, {});
    arrive(lanes);
  }
  SECTION("empties a dead end of several idle robots, with a queue behind") {
    LaneRun lanes("precedence", {{0, 0}, {9, 0}, {11, 0}, {13, 0}, {14, 0}, {16, 0}, {-6, 0}, {0, 6}});
    lanes.chain({6, 0, 1, 2, 3, 4, 5}, true);
    lanes.chain({0, 7}, true);
    lanes.scenario.setting.hold_goals = false;
    lanes.add(2, {5});
    lanes.add(1, {4});
    lanes.add(3, {});
    lanes.add(4, {});
    arrive(lanes);
  }
  SECTION("finds one siding for two oncoming robots that part at the junction") {
    LaneRun lanes("precedence",
                  {{0, 0}, {5, 0}, {7, 0}, {9, 0}, {14, 0}, {0, 8}, {0, -3}, {0, -8}, {-3, -3}});
    lanes.chain({5, 0, 1, 2, 3, 4}, true);
    lanes.chain({0, 6, 7}, true);
    lanes.chain({6, 8}, true);
    lanes.add(1, {4});
    lanes.add(2, {5});
    lanes.add(3, {7});
    CHECK(arrive(lanes).counters.at("reroutes") < 5);
  }
  SECTION("keeps to a retreat that comes after the robot has commanded a step") {
    LaneRun lanes("precedence", {{0, 0}, {20, 0}, {24, 0}, {30, 0}, {24, 3}});
    lanes.chain({0, 1, 2, 3}, true);
    lanes.chain({2, 4}, true);
    lanes.scenario.setting.range = 4;
    lanes.add(0, {3});
    lanes.add(1, {0});
    CHECK(arrive(lanes).counters.at("reroutes") < 3);
  }
  SECTION("sends no robot to and fro between two that do not hear each other") {
    LaneRun lanes("precedence",
                  {{0, 0}, {2, 0}, {12, 0}, {15, 0}, {30, 0}, {32, 0}, {2, 6}, {30, 6}, {19, 0}});
    lanes.chain({0, 1, 2, 3, 8, 4, 5}, true);
    lanes.chain({1, 6}, true);
    lanes.chain({4, 7}, true);
    lanes.scenario.setting.range = 4;
    lanes.scenario.setting.hold_goals = false;
    lanes.add(2, {5});
    lanes.add(3, {6});
    lanes.add(8, {0});
    lanes.add(0, {7});
    CHECK(arrive(lanes).counters.at("reroutes") < 20);
  }
  SECTION("goes on from a goal at which it would touch another robot") {
    LaneRun lanes("precedence", {{0, 0}, {4, 0}, {4.6, 0}});
    lanes.chain({0, 1, 2}, true);
    lanes.add(0, {1, 0});
    lanes.add(2, {});
    arrive(lanes);
  }
  SECTION("says so if no lanes lead to a goal") {
    LaneRun lanes("precedence", {{0, 0}, {4, 0}});
    lanes.chain({0, 1});
    lanes.add(1, {0});
    CHECK(lanes.run().status == Status::unsolvable);
  }
}

}  // namespace
}  // namespace fleetpact::test
