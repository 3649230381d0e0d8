// Whole runs under the motion pact.
#include <catch2/catch.hpp>

#include "protocol/methods/none/method.hpp"
#include "protocol/methods/pact/admission.hpp"
#include "protocol/methods/pact/method.hpp"
#include "runtime/sim/run.hpp"
#include "tests/geometry/partition/floors.hpp"

namespace fleetpact {
namespace {

using namespace test;
using Catch::Contains;

Scenario on(SharedFloor floor, ArbiterKind arbiter = ArbiterKind::local) {
  Scenario scenario;
  scenario.method = "pact";
  scenario.max_ticks = Tick{10'000};
  scenario.setting.map.plane = std::move(floor);
  scenario.setting.arbiter = arbiter;
  scenario.setting.hold_goals = false;
  return scenario;
}

Mission& add(Scenario& scenario, Point start, std::vector<Point> goals = {}) {
  const std::string name = "r" + std::to_string(scenario.robots.size());
  return scenario.robots.emplace_back(Mission{name, {}, {start}, std::move(goals), {}});
}

struct Film final : Observer {
  void observe(const Frame& frame) override {
    frames.push_back(frame.poses);
    if (until && distance(frame.poses.front().position, *until) <= kGoalTolerance) stop = true;
  }

  std::optional<Point> until;  ///< The run ends when the first robot is there.
  std::atomic<bool> stop = false;
  std::vector<std::vector<Pose>> frames;
};

Summary filmed(const Scenario& scenario, Film& film) {
  const Summary summary =
      run(scenario, {pact::method()},
          {.execution = RunOptions::Execution::calling_thread, .observers = {&film}, .stop = &film.stop});
  CAPTURE(summary.collision, summary.breach, summary.breaches);
  CHECK(summary.collision.empty());
  CHECK(summary.breach.empty());
  return summary;
}

Summary ran(const Scenario& scenario) {
  Film film;
  return filmed(scenario, film);
}

ArbiterKind each_arbiter() { return GENERATE(ArbiterKind::local, ArbiterKind::central); }

TEST_CASE("the oldest request is served on a random floor, through a crowd that never rests") {
  const std::uint64_t seed = GENERATE(range(1, 7));
  CAPTURE(seed);
  Scenario scenario = on(any_floor(seed), seed % 2 == 0 ? ArbiterKind::local : ArbiterKind::central);
  const pact::Ground ground(scenario.setting.map.plane, kRadius);
  const auto largest = std::ranges::max_element(ground.caps, {}, &partition::DensityCap::robots);
  std::vector<Point> spots;
  for (const auto& node : ground.graph.nodes()) {
    if (node.part == largest - ground.caps.begin()) spots.push_back(node.position);
  }
  Random random(seed);
  random.shuffle(spots);
  for (const Point start : spots) {
    const auto is_near = [&](const Mission& robot) {
      return distance(robot.start.position, start) < 2.1 * kRadius;
    };
    if (scenario.robots.size() >= largest->packing / 3 || std::ranges::any_of(scenario.robots, is_near))
      continue;
    Mission& robot = add(scenario, start);
    robot.depart = Tick{1};
    for (int goal = 0; goal < 10; ++goal) robot.goals.push_back(spots[random.below(spots.size())]);
  }
  Mission& oldest = scenario.robots.front();
  oldest.depart = Tick{0};
  oldest.goals = {std::ranges::max(spots, {}, [&](Point p) { return distance(p, oldest.start.position); })};

  Film film;
  film.until = oldest.goals.front();
  filmed(scenario, film);
  CHECK(film.stop);
}

TEST_CASE("a gap with only just room for open space has no sliver of a flow in that") {
  Scenario scenario = on(floor_of(box(0, 0, 12, 11), {box(5.75, 2, 6.25, 9)}));
  scenario.setting.options = {{"planner", "general"}};
  add(scenario, {7.59, 7.59}, {{2.31, 4.29}}).body = {.speed = 2, .accel = 1};
  CHECK(ran(scenario).status == Status::arrived);
}

TEST_CASE("figure 4: the last robot of a full loop leaves through the capsule, to let the top robot in") {
  Scenario scenario = on(figure_eight(), each_arbiter());
  const partition::Partition partition(scenario.setting.map.plane, kRadius);
  for (int x = 0; x <= 4; ++x) {
    for (int y = 0; y <= 4; ++y) {
      if ((x % 4 == 0 || y % 4 == 0) && x + y < 8) add(scenario, {0.4 + (0.7 * x), 0.4 + (0.7 * y)});
    }
  }
  const bool leaves_west = partition.place({1.8, 3.2}).direction.x < 0;
  const bool comes_from_east = partition.place({4.6, 3.2}).direction.x < 0;
  add(scenario, comes_from_east ? Point{4.6, 3.2} : Point{3.2, 4.6},
      {leaves_west ? Point{1.8, 3.2} : Point{3.2, 1.8}});

  Film film;
  CHECK(filmed(scenario, film).status == Status::arrived);
  const auto is_in_other_loop = [](const Pose& pose) {
    return std::max(pose.position.x, pose.position.y) > 3.6;
  };
  CHECK(std::ranges::any_of(film.frames.back(), is_in_other_loop));
}

TEST_CASE("queues in narrow lanes wedge neither at a merge nor at a bend") {
  const std::uint64_t seed = GENERATE(1, 2);
  Scenario scenario =
      on(floor_of(box(0, 0, 7.2, 4), {box(0.8, 0.8, 3.2, 3.2), box(4, 0.8, 6.4, 3.2)}), each_arbiter());
  std::vector<Point> spots;
  for (int x = 0; x <= 8; ++x) {
    for (int y = 0; y <= 4; ++y) {
      if (x % 4 == 0 || y % 4 == 0) spots.push_back({0.4 + (0.8 * x), 0.4 + (0.8 * y)});
    }
  }
  Random random(seed);
  random.shuffle(spots);
  for (std::size_t at = 0; at < 19; ++at) add(scenario, spots[at], {spots[random.below(spots.size())]});
  CHECK(ran(scenario).status == Status::arrived);
}

TEST_CASE("a dead end is cleared for a robot of any planner, with or without momentum") {
  Scenario scenario = on(dead_end(), each_arbiter());
  scenario.setting.options["planner"] = GENERATE("direct", "wary", "general");
  add(scenario, {1, 2}, {{7.6, 2}, {1, 1}});
  for (const double x : {5.0, 6.5, 7.6}) add(scenario, {x, 2});
  if (GENERATE(false, true)) {
    for (Mission& robot : scenario.robots) robot.body.accel = 1.5;
  }
  CHECK(ran(scenario).status == Status::arrived);
}

TEST_CASE("robots that hold goals in a dead end come to stand in the right order") {
  Scenario scenario = on(dead_end(), each_arbiter());
  scenario.setting.hold_goals = true;
  add(scenario, {7.5, 2}, {{5, 2}});
  add(scenario, {1, 2}, {{6, 2}});
  CHECK(ran(scenario).status == Status::arrived);
}

TEST_CASE("a robot stays at each goal for as long as it asked") {
  Scenario scenario = on(floor_of(box(0, 0, 6, 6)));
  add(scenario, {2, 2}, {{4, 2}, {4, 4}});
  const std::int64_t without = ran(scenario).ticks;
  scenario.setting.options["stay"] = 3.0;
  CHECK(ran(scenario).ticks == without + 30);
}

TEST_CASE("a robot finds its way round one that has crashed, and says so where there is none") {
  Scenario scenario = on(dead_end(), each_arbiter());
  scenario.setting.options["planner"] = "direct";
  const bool is_in_lane = GENERATE(false, true);
  add(scenario, {0.8, 2}, {{7.6, 2}});
  add(scenario, {is_in_lane ? 6.0 : 2.0, 2});
  scenario.faults.push_back({.kind = Fault::Kind::crash, .target = RobotId{1}});
  const Summary summary = ran(scenario);
  REQUIRE(summary.status == (is_in_lane ? Status::stuck : Status::arrived));
  if (is_in_lane) CHECK_THAT(summary.pending.at(0).reason, Contains("do not give way") && Contains("r1"));
}

TEST_CASE("a fleet that the pact cannot serve is refused with the reason and the place") {
  Scenario scenario = on(floor_of(box(0, 0, 12, 0.8)));
  add(scenario, {1, 0.4}, {{11, 0.4}});
  SECTION("over the cap") {
    add(scenario, {5, 0.4});
    CHECK_THROWS_WITH(ran(scenario), Contains("'r0' at (1, 0.4)") && Contains("density cap is 1"));
  }
  SECTION("with a route") {
    scenario.robots[0].route.emplace();
    CHECK_THROWS_WITH(ran(scenario), Contains("'r0' has a route"));
  }
  SECTION("with too short a range") {
    scenario.setting.range = 1;
    CHECK_THROWS_WITH(ran(scenario), Contains("at least 1.8 m"));
  }
}

/// The pact's rules, with robots that ignore them.
class Scofflaws final : public Method {
 public:
  explicit Scofflaws(const Setting& setting)
      : rules_(pact::method().set_up(setting)), robots_(none::method().set_up(setting)) {}

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    return robots_->robot(id, mission, epoch);
  }
  std::unique_ptr<Mind> arbiter(Epoch /*epoch*/) const override { return nullptr; }
  std::string breach(const Pose& from, const Pose& to) const override { return rules_->breach(from, to); }

 private:
  std::unique_ptr<Method> rules_;
  std::unique_ptr<Method> robots_;
};

TEST_CASE("the referee counts the steps against a flow, and prevents none") {
  Scenario scenario = on(floor_of(box(0, 0, 10, 10)));
  add(scenario, {4, 0.4}, {{6, 0.4}, {5, 0.4}});
  MethodInfo info = pact::method();
  info.set_up = [](const Setting& setting) { return std::make_unique<Scofflaws>(setting); };
  const Summary summary = run(scenario, {info}, {.execution = RunOptions::Execution::calling_thread});
  CHECK(summary.status == Status::arrived);
  CHECK(summary.breaches == 10);
  CHECK_THAT(summary.breach, Contains("robot r0 drives against the flow at (5.90, 0.40)"));
}

}  // namespace
}  // namespace fleetpact
