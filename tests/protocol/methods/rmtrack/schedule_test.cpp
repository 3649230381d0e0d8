// The paper's model, with no radio and no bodies: one schedule, and robots that take a stride or do not.
#include <catch2/catch.hpp>

#include <numbers>

#include "geometry/hash.hpp"
#include "geometry/plane/planner.hpp"
#include "protocol/methods/rmtrack/control_law.hpp"
#include "protocol/methods/rmtrack/decide.hpp"
#include "protocol/methods/rmtrack/flips.hpp"

namespace fleetpact::rmtrack {
namespace {

constexpr RobotId k1{1};
constexpr RobotId k2{2};
constexpr RobotId k3{3};
constexpr double kRadius = 0.4;

using Robots = std::vector<RobotId>;

class Model {
 public:
  Model() {
    rules.setting.tick_seconds = 0.2;
    rules.setting.map.plane =
        std::make_shared<const FloorPlan>(Outlines{{{-30, -30}, {30, -30}, {30, 30}, {-30, 30}}});
    rules.setting.planner = built_in_planner(rules.setting.map.plane);
  }

  /// A robot with a route through these points.
  void add(RobotId robot, const std::vector<Point>& route) {
    const Body body{.radius = kRadius};
    const Trajectory parked = Trajectory::parked(robot, {}, body, {route.front()});
    const Task task{.goal = route.back(), .route = Path::through(body.shape(), {route.front()}, route)};
    schedule.note(Report{{.robot = robot, .trajectory = parked.id()}, PlanRecord{parked, task, {}}});
  }

  Verdict plan() {
    const Verdict verdict = decide(schedule, schedule.members().begin()->first, everyone, now, rules).verdict;
    schedule.apply(verdict);
    return verdict;
  }

  /// The label of the first obstacle that the two have.
  RobotId label(RobotId a, RobotId b) const { return met(a, b).label.value(); }
  Encounter met(RobotId a, RobotId b) const {
    for (const Encounter& found : schedule.encounters(a)) {
      if (found.other->id() == b) return found;
    }
    throw std::logic_error("they have no obstacle");
  }

  /// x(t + 1) = x(t) + a(t) δ(t), for all at once.
  void step(const std::function<bool(RobotId)>& is_disturbed) {
    ++now;
    std::vector<Progress> moved;
    for (const auto& [id, member] : schedule.members()) {
      Progress& progress = moved.emplace_back(member.progress);
      const double stride = is_disturbed(id) ? 0 : rules.stride(member.body());
      progress.arc = progress.stop =
          std::min(progress.arc + stride, member.track->to(control_law(schedule, id).limit));
      progress.pace += ((stride > 0 ? 1 : 0) - progress.pace) / 8;
      progress.tick = now;
    }
    for (const Progress& progress : moved) schedule.note(progress);
    for (const auto& [a, one] : schedule.members()) {
      for (const auto& [b, other] : schedule.members()) {
        if (a < b && distance(one.pose().position, other.pose().position) < 2 * kRadius) FAIL("a collision");
      }
    }
  }

  void try_flip(RobotId robot) {
    const FlipSearch search = find_flip(schedule, robot, now, rules);
    refusals += std::ssize(search.refused);
    if (!search.flip) return;
    schedule.merge(search.flip->order);
    ++flips;
  }

  /// Robot 2 is held up for 100 ticks, and only robot 1 may flip.
  void run_with_2_delayed() {
    while (now.value < 300) {
      try_flip(k1);
      step([&](RobotId robot) { return robot == k2 && now.value <= 100; });
    }
  }

  bool all_finished() const {
    return std::ranges::all_of(schedule.members(),
                               [](const auto& member) { return member.second.finished(); });
  }

  Rules rules;
  Schedule schedule{rules.tracks};
  Attendance everyone = [](RobotId) { return true; };
  Tick now;
  std::int64_t flips = 0;
  std::int64_t refusals = 0;
};

/// Figure 2: three paths that cross pairwise, closer together than a robot is wide.
void lay_out_triangle(Model& model) {
  const auto line = [](double thirds, double lead) {
    const Point along = direction_of(thirds * 2 * std::numbers::pi / 3);
    const Point nearest = -0.3 * left_of(along);
    return std::vector{nearest - (lead * along), nearest + (5 * along)};
  };
  model.add(k1, line(0, 7));
  model.add(k2, line(-1, 3));
  model.add(k3, line(1, 5));
  model.plan();
}

TEST_CASE("figure 2: three robots have an obstacle for each pair, labelled as planned", "[rmtrack]") {
  Model model;
  lay_out_triangle(model);
  for (const RobotId robot : {k1, k2, k3}) CHECK(model.schedule.encounters(robot).size() == 2);
  CHECK(model.label(k1, k2) == k2);
  CHECK(model.label(k2, k3) == k2);
  CHECK(model.label(k1, k3) == k3);
  CHECK(control_law(model.schedule, k2).limit == model.schedule[k2].track->last());
  CHECK(control_law(model.schedule, k1).limit == model.met(k1, k2).own->first - 1);
  CHECK(control_law(model.schedule, k1).waiting_on == Robots{k2});
}

TEST_CASE("figure 3: five vertices for each robot, and a flip that closes a cycle", "[rmtrack]") {
  // The paper's robots 1 to 3 are 0 to 2 here. Each one's two collision segments overlap.
  const std::vector<SegmentGraph::LabelledObstacle> obstacles{{{{{0, 10, 19}, {1, 15, 24}}}, 1},
                                                              {{{{1, 10, 19}, {2, 15, 24}}}, 1},
                                                              {{{{2, 10, 19}, {0, 15, 24}}}, 2}};
  SegmentGraph graph(3, obstacles);
  const std::vector<PathStep> start{0, 0, 0};
  for (const std::uint32_t robot : {0, 1, 2}) CHECK(graph.vertices(robot) == 5);
  CHECK(graph.check_flip(0, start).closes_cycle);
  CHECK(graph.check_flip(0, start).concerned == std::vector<std::uint32_t>{0, 1, 2});

  SECTION("only the active subgraph counts") {
    CHECK_FALSE(graph.check_flip(0, std::vector<PathStep>{0, 0, 30}).closes_cycle);
  }
  SECTION("two flips that are each safe close a cycle together") {
    graph.relabel(1, 2);
    graph.relabel(0, 1);
    CHECK_FALSE(graph.check_flip(0, start).closes_cycle);
    CHECK_FALSE(graph.check_flip(1, start).closes_cycle);
    graph.relabel(1, 1);
    CHECK(graph.check_flip(0, start).closes_cycle);
  }
}

TEST_CASE("two robots whose paths meet twice can form a cycle", "[rmtrack]") {
  // They meet the obstacles in opposite orders.
  const std::vector<SegmentGraph::LabelledObstacle> obstacles{{{{{0, 5, 9}, {1, 20, 24}}}, 1},
                                                              {{{{0, 20, 24}, {1, 5, 9}}}, 1}};
  const SegmentGraph graph(2, obstacles);
  CHECK_FALSE(graph.check_flip(0, std::vector<PathStep>{0, 0}).closes_cycle);
  CHECK(graph.check_flip(1, std::vector<PathStep>{0, 0}).closes_cycle);
}

/// Whether all get to the end, if each enters an obstacle only once the robot with its label has left it.
bool can_finish(std::span<const SegmentGraph::LabelledObstacle> obstacles, std::vector<PathStep> progress,
                PathStep end) {
  const auto waits = [&](std::uint32_t robot) {
    return std::ranges::any_of(obstacles, [&](const SegmentGraph::LabelledObstacle& obstacle) {
      const auto& first = obstacle.segments[obstacle.segments[0].robot == obstacle.label ? 0 : 1];
      const auto& second = obstacle.segments[obstacle.segments[0].robot == obstacle.label ? 1 : 0];
      return second.robot == robot && second.first == progress[robot] + 1 &&
             progress[first.robot] <= first.last;
    });
  };
  for (std::size_t turn = 0; turn < end * progress.size() * progress.size(); ++turn) {
    const auto robot = static_cast<std::uint32_t>(turn % progress.size());
    if (progress[robot] < end && !waits(robot)) ++progress[robot];
  }
  return std::ranges::min(progress) == end;
}

TEST_CASE("the cycle check refuses just the flips that deadlock, even where segments touch", "[rmtrack]") {
  const std::vector<PathStep> start(4, 0);
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const auto segment = [&](std::uint32_t robot) {
      const PathStep first = 1 + random.below(PathStep{6});
      return SegmentGraph::Segment{robot, first, first + random.below(PathStep{3})};
    };
    std::vector<SegmentGraph::LabelledObstacle> obstacles;
    while (obstacles.size() < 7) {
      const std::uint32_t low = random.below(3U);
      obstacles.push_back({{segment(low), segment(low + 1 + random.below(3 - low))}, low});
    }
    SegmentGraph graph(start.size(), obstacles);
    for (int tries = 0; tries < 10; ++tries) {
      const std::size_t flip = random.below(obstacles.size());
      auto flipped = obstacles;
      auto& [segments, label] = flipped[flip];
      label = segments[0].robot + segments[1].robot - label;
      const bool refused = graph.check_flip(flip, start).closes_cycle;
      CAPTURE(seed, tries);
      REQUIRE(refused != can_finish(flipped, start, 10));
      if (refused) continue;
      graph.relabel(flip, label);
      obstacles = flipped;
    }
  }
}

TEST_CASE("figure 4: a robot does not flip an obstacle in which it would park", "[rmtrack]") {
  Model model;
  model.add(k1, {{-9, 0}, {0, 0}});
  model.add(k2, {{0, -4}, {0, 4}});
  model.plan();
  REQUIRE(model.label(k1, k2) == k2);
  CHECK_FALSE(model.schedule.check_flip(model.met(k1, k2)).closes_cycle);

  SECTION("the flip is refused") {
    model.run_with_2_delayed();
    CHECK(model.flips == 0);
    CHECK(model.refusals > 0);
    CHECK(model.all_finished());
  }
  SECTION("if it is forced, there is a deadlock") {
    Order order = model.schedule[k1].orders.at(k2);
    order.labels = {k1};
    ++order.stamp;
    model.schedule.merge(order);
    model.run_with_2_delayed();
    CHECK(model.schedule[k1].finished());
    CHECK(is_deadlocked(model.schedule, k2));
  }
}

TEST_CASE("figure 5: three robots deadlock without the cycle check, and finish with it", "[rmtrack]") {
  Model model;
  model.rules.flip_test = GENERATE(FlipTest::fast, FlipTest::aggressive);
  model.rules.check_cycles = GENERATE(false, true);
  lay_out_triangle(model);
  model.run_with_2_delayed();
  CHECK(model.all_finished() == model.rules.check_cycles);
  CHECK((model.flips == 0) == model.rules.check_cycles);
  for (const RobotId robot : {k1, k2, k3})
    CHECK(is_deadlocked(model.schedule, robot) != model.rules.check_cycles);
}

TEST_CASE("the aggressive test flips where a short wait for one robot saves the other a long one",
          "[rmtrack]") {
  Model model;
  model.add(k1, {{-9, 0}, {9, 0}});
  model.add(k2, {{0, -4}, {0, 4}});
  model.plan();
  const auto passes = [&](double arc_of_2, double pace_of_2) {
    for (const auto& [robot, arc, pace] : {std::tuple(k1, 7.8, 1.0), std::tuple(k2, arc_of_2, pace_of_2)}) {
      model.schedule.note(Progress{
          .robot = robot, .trajectory = model.schedule[robot].track->id(), .arc = arc, .pace = pace});
    }
    return std::pair(test_flip_fast(model.met(k1, k2), model.rules),
                     test_flip_aggressive(model.met(k1, k2), model.rules));
  };
  CHECK(passes(2.9, 1.0) == std::pair(false, false));
  CHECK(passes(2.9, 0.2) == std::pair(false, true));
  CHECK(passes(1.0, 0.2) == std::pair(true, true));
}

TEST_CASE("a flip waits for every robot that its cycle check reached", "[rmtrack]") {
  Model model;
  model.add(k1, {{-9, 0}, {9, 0}});
  model.add(k2, {{0, -4}, {0, 8}});
  model.add(k3, {{-15, 5}, {9, 5}});
  model.plan();
  for (int tick = 0; tick < 60; ++tick) model.step([](RobotId robot) { return robot == k2; });
  const Decision partial = decide(
      model.schedule, k1, [](RobotId robot) { return robot != k3; }, model.now, model.rules);
  CHECK(partial.absent == Robots{k3});
  CHECK(partial.verdict.orders.empty());
  CHECK(decide(model.schedule, k1, model.everyone, model.now, model.rules).kind == Decision::Kind::flip);
}

TEST_CASE("robots on one route follow each other", "[rmtrack]") {
  Model model;
  model.add(k1, {{0, 0}, {20, 0}});
  model.add(k2, {{2, 0}, {22, 0}});
  model.plan();
  while (!model.all_finished() && model.now.value < 500) model.step([](RobotId) { return false; });
  CHECK(model.now.value <= 101);
}

TEST_CASE("where no trajectory exists, the verdict names who is in the way", "[rmtrack]") {
  Model model;
  model.add(k1, {{0, 0}, {9, 0}});
  model.add(k2, {{9, 0}, {0, 0}});
  model.add(k3, {{0, 5}, {9, 5}});
  const Verdict verdict = model.plan();
  REQUIRE(verdict.obstructions.size() == 2);
  CHECK(model.schedule[k1].obstruction->in_the_way == Robots{k2});
  CHECK(model.schedule[k2].obstruction->in_the_way == Robots{k1});
  CHECK_FALSE(model.schedule[k3].finished());
}

TEST_CASE("a schedule comes out the same whatever the order of reports, old ones included", "[rmtrack]") {
  Model model;
  model.add(k1, {{-9, 0}, {9, 0}});
  model.add(k2, {{0, -4}, {0, 4}});
  std::vector<Report> reports;
  const auto record = [&] {
    for (const auto& [id, member] : model.schedule.members()) {
      const Report report{member.progress,
                          PlanRecord{member.track->trajectory(), member.task, member.list_orders()}};
      reports.push_back(wire::decode<Report>(wire::encode(report)));
    }
  };
  record();
  model.plan();
  while (record(), model.flips == 0 && model.now.value < 100) {
    model.step([](RobotId robot) { return robot == k2; });
    model.try_flip(k1);
  }
  // One of the two is enough to remember the flip.
  reports.back().record->orders.clear();
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random(seed).shuffle(reports);
    Schedule copy(model.rules.tracks);
    for (const Report& report : reports) copy.note(report);
    CHECK(copy.encounters(k2).at(0).label == k1);
    CHECK(copy[k1].at == model.schedule[k1].at);
  }
}

/// Eight bent routes through the middle of a ring, under random delays. Returns whether they all finish.
bool finishes_at_random(Model& model, std::uint64_t seed) {
  constexpr std::uint32_t kRobots = 8;
  Random random(seed);
  std::vector<double> delays;
  for (std::uint32_t robot = 0; robot < kRobots; ++robot) {
    const double angle = 2 * std::numbers::pi * robot / kRobots;
    const Point bend = 2 * random.unit() * direction_of(7 * random.unit());
    model.add(RobotId{robot}, {8 * direction_of(angle), bend, -8 * direction_of(angle + 0.4)});
    delays.push_back(0.9 * random.unit());
  }
  REQUIRE(model.plan().obstructions.empty());
  while (!model.all_finished()) {
    for (std::uint32_t robot = 0; robot < kRobots; ++robot) {
      model.try_flip(RobotId{robot});
      if (is_deadlocked(model.schedule, RobotId{robot})) return false;
    }
    model.step([&](RobotId robot) { return random.unit() < delays[index_of(robot)]; });
  }
  return true;
}

TEST_CASE("random delays and flips never deadlock, unless the cycle check is off", "[rmtrack]") {
  const bool checked = GENERATE(true, false);
  int deadlocks = 0;
  std::int64_t flips = 0;
  for (std::uint64_t seed = 0; seed < 30 && deadlocks == 0; ++seed) {
    Model model;
    model.rules.check_cycles = checked;
    model.rules.flip_test = seed % 2 == 0 ? FlipTest::aggressive : FlipTest::fast;
    if (!finishes_at_random(model, seed)) ++deadlocks;
    flips += model.flips;
  }
  CHECK(flips > 0);
  CHECK((deadlocks == 0) == checked);
}

}  // namespace
}  // namespace fleetpact::rmtrack
