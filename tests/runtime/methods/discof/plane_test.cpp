// Whole fleets under DisCoF, on lanes and on a roadmap.
#include <catch2/catch.hpp>

#include <set>

#include "geometry/graph/lane_map.hpp"
#include "protocol/methods/registry.hpp"
#include "runtime/sim/run.hpp"
#include "tests/geometry/plane/samples.hpp"

namespace fleetpact::test {
namespace {

using Nodes = std::vector<LaneMap::Index>;
constexpr std::array kArbiters{ArbiterKind::local, ArbiterKind::central, ArbiterKind::hybrid};

/// Checks that every move on lanes is along one, in its direction.
struct LaneWatch final : Observer {
  void observe(const Frame& frame) override {
    for (std::size_t robot = 0; lanes && robot < before.size(); ++robot) {
      const Point move = frame.poses[robot].position - before[robot].position;
      const auto goes_along = [&](Point place) {
        return std::ranges::any_of(lanes->spots_near(place), [&](const LaneMap::Spot& spot) {
          return dot(move, spot.segment.to - spot.segment.from) > 0;
        });
      };
      if (norm(move) > 1e-6 && !goes_along(frame.poses[robot].position) &&
          !goes_along(before[robot].position))
        ++strays;
    }
    before = frame.poses;
  }

  std::shared_ptr<const LaneMap> lanes;
  std::vector<Pose> before;
  int strays = 0;
};

Summary driven(const Scenario& scenario) {
  LaneWatch watch;
  watch.lanes = scenario.setting.map.lanes;
  Summary summary = run(scenario, built_in_methods(),
                        {.execution = RunOptions::Execution::calling_thread, .observers = {&watch}});
  CHECK(watch.strays == 0);
  CHECK(summary.collisions == 0);
  return summary;
}

Scenario fleet_on(Map map, const std::vector<std::vector<Point>>& trips, const Body& body = {}) {
  Scenario scenario;
  scenario.method = "discof";
  scenario.setting.map = std::move(map);
  scenario.max_ticks = {10'000};
  for (const std::vector<Point>& trip : trips)
    scenario.robots.push_back(
        {std::to_string(scenario.robots.size()), body, {trip.front()}, {trip.begin() + 1, trip.end()}, {}});
  return scenario;
}

/// Each row of points is a lane with a node at each.
Map site(const std::vector<std::vector<Point>>& rows, bool two_way) {
  LaneMap::Drawing drawing;
  const auto node_at = [&](Point at) {
    const auto known = std::ranges::find(drawing.nodes, at, &LaneMap::Node::at);
    return known != drawing.nodes.end() ? static_cast<LaneMap::Index>(known - drawing.nodes.begin())
                                        : drawing.add_node(std::to_string(drawing.nodes.size()), at);
  };
  for (const std::vector<Point>& row : rows) {
    for (std::size_t at = 1; at < row.size(); ++at) {
      const LaneMap::Index from = node_at(row[at - 1]);
      drawing.join(from, node_at(row[at]), two_way);
    }
  }
  return on_lanes(std::make_shared<const LaneMap>(std::move(drawing)));
}

/// The ways in which robots on those nodes can come to stand, by single moves along lanes.
std::set<Nodes> reachable(const LaneMap& lanes, const Nodes& starts) {
  std::set<Nodes> seen{starts};
  for (std::vector<Nodes> open{starts}; !open.empty();) {
    const Nodes nodes = open.back();
    open.pop_back();
    for (std::size_t robot = 0; robot < nodes.size(); ++robot) {
      for (const LaneMap::Index lane : lanes.leaving(nodes[robot])) {
        Nodes next = nodes;
        next[robot] = lanes.lanes()[lane].to;
        if (std::ranges::count(nodes, next[robot]) == 0 && seen.insert(next).second) open.push_back(next);
      }
    }
  }
  return seen;
}

/// Nodes 1 m apart, with as few of the lanes between them as chance leaves while each can still reach all.
std::shared_ptr<const LaneMap> small_site(Random& random) {
  const int width = 2 + random.below(3);
  LaneMap::Drawing drawing;
  for (int at = 0; at < 2 * width; ++at) {
    const LaneMap::Index node = drawing.add_node(std::to_string(at), centre_of({at % width, at / width}));
    if (at % width > 0) drawing.join(node - 1, node, true);
    if (at >= width) drawing.join(node - width, node, true);
  }
  for (int tries = 3 * width; tries > 0; --tries) {
    LaneMap::Drawing fewer = drawing;
    fewer.lanes.erase(fewer.lanes.begin() + random.below(std::ssize(fewer.lanes)));
    const LaneMap lanes(fewer);
    bool is_whole = true;
    for (LaneMap::Index node = 0; node < fewer.nodes.size(); ++node)
      is_whole = is_whole && reachable(lanes, {node}).size() == fewer.nodes.size();
    if (is_whole) drawing = fewer;
  }
  return std::make_shared<const LaneMap>(std::move(drawing));
}

TEST_CASE("on small sites with one-way lanes, a fleet arrives just when exhaustive search says that it can") {
  std::array<int, 2> answers{};
  std::int64_t groups = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const std::shared_ptr<const LaneMap> lanes = small_site(random);
    const std::size_t count = 2 + random.below(lanes->nodes().size() - 3);
    std::array<Nodes, 2> ends;
    for (Nodes& nodes : ends) {
      while (nodes.size() < lanes->nodes().size()) nodes.push_back(static_cast<LaneMap::Index>(nodes.size()));
      random.shuffle(nodes);
      nodes.resize(count);
    }
    std::vector<std::vector<Point>> trips;
    for (std::size_t robot = 0; robot < count; ++robot)
      trips.push_back({lanes->nodes()[ends[0][robot]].at, lanes->nodes()[ends[1][robot]].at});
    Scenario scenario = fleet_on(on_lanes(lanes), trips, {.speed = 3});
    scenario.setting.arbiter = kArbiters[seed % kArbiters.size()];
    const bool is_solvable = reachable(*lanes, ends[0]).contains(ends[1]);
    if (!is_solvable) scenario.max_ticks = {300};
    CAPTURE(seed, count, is_solvable);
    const Summary summary = driven(scenario);
    CHECK((summary.status == Status::arrived) == is_solvable);
    ++answers[is_solvable ? 1 : 0];
    groups += summary.counters.at("coupling_groups");
  }
  CHECK(answers[0] >= 10);
  CHECK(answers[1] >= 60);
  CHECK(groups > 0);
}

TEST_CASE("robots that cannot hear each other are never wedged where one-way lanes cross or merge") {
  const Map map = site({{{-4, 0}, {4, 0}, {8, 0}, {12, 0}}, {{0, -4}, {0, 4}, {8, 4}, {8, 0}}}, false);
  for (int lead = -8; lead <= 8; ++lead) {
    Scenario scenario = fleet_on(map, {{{-4, 0}, {12, 0}}, {{0, -4}, {8, 4}}});
    scenario.robots[lead < 0 ? 0 : 1].depart = {std::abs(lead)};
    if (lead % 2 == 0) scenario.robots[0].body.accel = scenario.robots[1].body.accel = 1;
    scenario.faults = {{.kind = Fault::Kind::mute}};
    CAPTURE(lead);
    CHECK(driven(scenario).status == Status::arrived);
  }
}

TEST_CASE("two that claim a lane from both ends at once sort that out, however late or slow to stop") {
  const Map map = site({{{0, 0}, {3, 0}, {9, 0}}, {{3, 0}, {3, 2}}}, true);
  for (int trial = 0; trial < 24; ++trial) {
    Scenario scenario = fleet_on(map, {{{0, 0}, {9, 0}}, {{9, 0}, {0, 0}}}, {.accel = 0.5});
    scenario.setting.arbiter = kArbiters[trial % 3];
    scenario.setting.seed = trial;
    scenario.setting.rounds = trial % 2 == 0 ? 2 : 64;
    scenario.radio_loss = trial % 4 < 2 ? 0.5 : 0;
    scenario.faults = {{.kind = Fault::Kind::mute, .until = Tick{4 * trial}}};
    CAPTURE(trial);
    CHECK(driven(scenario).status == Status::arrived);
  }
}

TEST_CASE("a robot goes round one that has crashed in its lane, and says so if it cannot") {
  for (const ArbiterKind arbiter : kArbiters) {
    for (const bool has_bypass : {true, false}) {
      std::vector<std::vector<Point>> rows{{{0, 0}, {2, 0}, {8, 0}, {14, 0}}};
      if (has_bypass) rows.push_back({{2, 0}, {2, 12}, {14, 12}, {14, 0}});
      Scenario scenario = fleet_on(site(rows, true), {{{0, 0}, {14, 0}}, {{8, 0}}});
      scenario.setting.arbiter = arbiter;
      scenario.faults = {{.kind = Fault::Kind::crash, .target = RobotId{1}}};
      const Summary summary = driven(scenario);
      REQUIRE(summary.status == (has_bypass ? Status::arrived : Status::stuck));
      if (!has_bypass) CHECK_THAT(summary.pending.at(0).reason, Catch::Contains("no way round"));
    }
  }
}

TEST_CASE("an idle robot is not pushed down a lane that it could never leave") {
  const Map map = site({{{0, 0}, {3, 0}, {6, 0}, {6, 6}, {0, 6}, {0, 0}}, {{3, 0}, {3, -2}}}, false);
  Scenario scenario = fleet_on(map, {{{0, 0}, {6, 6}}, {{3, 0}, {0, 0}}});
  scenario.robots[1].depart = {300};
  CHECK(driven(scenario).status == Status::arrived);
}

TEST_CASE("a robot goes round the block to let another out of a slanting bay") {
  for (const char* resort : {"cheapest", "push-and-pull"}) {
    LaneMap::Drawing drawing =
        site({{{0, 0}, {4, 0}, {4, 4}, {0, 4}, {0, 0}}, {{4, 4}, {8, 4}, {8, 8}, {0, 8}, {0, 4}}}, false)
            .lanes->drawing();
    drawing.join(1, drawing.add_node("bay", {6, 2}), true);
    Scenario scenario = fleet_on(on_lanes(std::make_shared<const LaneMap>(drawing)),
                                 {{{0, 0}, {6, 2}}, {{6, 2}}}, {.radius = 0.35});
    scenario.setting.options["resort"] = resort;
    CHECK(driven(scenario).status == Status::arrived);
  }
}

TEST_CASE("a robot does not turn back and forth for ever between two ways that each have an idle robot") {
  Random random(1);
  for (int trial = 0; trial < 12; ++trial) {
    const double left = -uniform(random, 3, 7);
    const double right = uniform(random, 3, 7);
    Scenario scenario = fleet_on(
        site({{{0, 0}, {left, 0}, {left, 3}, {left, 9}, {0, 9}, {right, 9}, {right, 3}, {right, 0}, {0, 0}}},
             true),
        {{{0, 0}, {0, 9}}, {{left, 3}}, {{right, 3}}});
    scenario.setting.range = 12;
    const Summary summary = driven(scenario);
    CHECK(summary.status == Status::arrived);
    CHECK(summary.sum_of_costs < 3 * summary.lower_bound);
  }
}

TEST_CASE("a robot at the mouth of a full bay backs in a little, so that another can leave the junction") {
  LaneMap::Drawing drawing =
      site({{{0, 0}, {2, 0.4}, {4, 0}, {4, 4}, {0, 4}, {0, 0}}}, false).lanes->drawing();
  const LaneMap::Index mouth = drawing.add_node("mouth", {0.65, 0.65});
  drawing.join(0, mouth, true);
  drawing.join(mouth, drawing.add_node("bay", {2, 2}), true);
  Scenario scenario = fleet_on(on_lanes(std::make_shared<const LaneMap>(drawing)),
                               {{{0.65, 0.65}, {4, 4}}, {{0, 0}}, {{2, 2}}});
  CHECK(driven(scenario).status == Status::arrived);
}

TEST_CASE(
    "robots that fill a one-way loop on a slow radio do not claim each other's places for "
    "ever") {
  for (const ArbiterKind arbiter : kArbiters) {
    LaneMap::Drawing drawing = site({{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}}, false).lanes->drawing();
    drawing.join(0, drawing.add_node("west", {-1, 0}), true);
    drawing.join(0, drawing.add_node("south", {0, -1}), true);
    Scenario scenario = fleet_on(on_lanes(std::make_shared<const LaneMap>(drawing)),
                                 {{{0, 0}, {1, 0}}, {{1, 0}, {1, 1}}, {{1, 1}, {0, 1}}, {{0, 1}, {0, 0}}});
    scenario.setting.arbiter = arbiter;
    scenario.setting.sensor_error = 0.02;
    scenario.faults = {{.kind = Fault::Kind::delay, .probability = 0.5, .ticks = 4}};
    CHECK(driven(scenario).status == Status::arrived);
  }
}

TEST_CASE("a robot that stands a rounding error off its node is no obstacle to a group") {
  LaneMap::Drawing drawing = site({{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}}, false).lanes->drawing();
  drawing.join(1, drawing.add_node("low", {2, 0}), true);
  drawing.join(2, drawing.add_node("high", {2, 1}), true);
  const Summary summary =
      driven(fleet_on(on_lanes(std::make_shared<const LaneMap>(drawing)),
                      {{{2, 0}}, {{1 - 1e-15, 0}, {1, 0}}, {{1, 1}, {0, 0}}, {{0, 1}, {0, 1}}}));
  CHECK(summary.status == Status::arrived);
  CHECK(summary.counters.at("coupling_groups") > 0);
}

TEST_CASE("a robot that wakes from a pause does not take the age of its mail for latency") {
  struct Chains final : Observer {
    bool wants_sketches() const override { return true; }
    void observe(const Frame& frame) override {
      for (const SketchChange& change : frame.sketches) {
        for (const Figure& figure : change.sketch.figures)
          longest = std::max(longest, figure.layer == "passages" ? figure.points.size() : 0);
      }
    }
    std::size_t longest = 0;
  } chains;
  Scenario scenario = fleet_on(site({{{0, 0}, {40, 0}}, {{0, 2}, {1, 2}}}, true),
                               {{{0, 0}, {40, 0}}, {{0, 2}, {1, 2}, {0, 2}}});
  scenario.faults = {{.kind = Fault::Kind::pause, .at = Tick{1}, .until = Tick{200}, .target = RobotId{0}}};
  CHECK(run(scenario, built_in_methods(), {.observers = {&chains}}).status == Status::arrived);
  CHECK(chains.longest == 2);
}

TEST_CASE("a goal that no lane leads to is called unsolvable") {
  CHECK(driven(fleet_on(site({{{0, 0}, {3, 0}}}, false), {{{3, 0}, {0, 0}}})).status == Status::unsolvable);
}

TEST_CASE("each robot drives through the roadmap at its own speed") {
  Scenario scenario = fleet_on({.plane = floor_of(box(0, 0, 22, 8))}, {{{1, 2}, {21, 2}}, {{1, 6}, {3, 6}}},
                               {.speed = 2, .accel = 2});
  scenario.robots[1].body.speed = 0.2;
  const Summary summary = driven(scenario);
  CHECK(summary.status == Status::arrived);
  CHECK(summary.sum_of_costs <= 1.2 * summary.lower_bound);
}

TEST_CASE("a robot takes a goal that leaves it just touching another") {
  const Scenario scenario = fleet_on({.plane = floor_of(box(0, 0, 8, 8))},
                                     {{{1, 4}, {4, 4}, {1, 1}}, {{4.6, 4}, {4.6, 4}}, {{7, 7}, {4.6, 4.6}}});
  CHECK(driven(scenario).status == Status::arrived);
}

TEST_CASE("Push and Pull alone reverses a row of robots in a lane with one siding") {
  for (const ArbiterKind arbiter : kArbiters) {
    std::vector<std::vector<Point>> trips;
    for (const double x : {0, 1, 2, 3}) trips.push_back({{x, 0}, {3 - x, 0}});
    Scenario scenario = fleet_on(
        site({{{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}, {5, 0}, {6, 0}, {7, 0}, {8, 0}}, {{4, 0}, {4, 1}}},
             true),
        trips, {.speed = 3});
    scenario.setting.arbiter = arbiter;
    scenario.setting.options["resort"] = "push-and-pull";
    const Summary summary = driven(scenario);
    CHECK(summary.status == Status::arrived);
    CHECK(summary.counters.at("resolved_by_search") + summary.counters.at("resolved_by_escape") == 0);
  }
}

}  // namespace
}  // namespace fleetpact::test
