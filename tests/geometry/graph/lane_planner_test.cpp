#include <catch2/catch.hpp>

#include "geometry/graph/lane_planner.hpp"
#include "geometry/graph/lane_reach.hpp"
#include "geometry/graph/zone_visits.hpp"
#include "geometry/hash.hpp"
#include "geometry/plane/rectangle.hpp"

namespace fleetpact {
namespace {

LaneMap::Drawing nodes_at(const std::vector<Point>& places) {
  LaneMap::Drawing site;
  for (const Point place : places) site.add_node(std::to_string(site.nodes.size()), place);
  return site;
}

Map lanes_of(const LaneMap::Drawing& site) { return on_lanes(std::make_shared<const LaneMap>(site)); }

/// Anticlockwise round a square of 6 m, with a lane that leads out of it for good.
LaneMap::Drawing ring_with_a_sink() {
  LaneMap::Drawing site = nodes_at({{0, 0}, {6, 0}, {6, 6}, {0, 6}, {9, 0}});
  for (LaneMap::Index node = 0; node < 4; ++node) site.join(node, (node + 1) % 4);
  site.join(1, 4);
  return site;
}

TEST_CASE("the lane planner finds a way exactly where there is one, and it is the quickest") {
  Random random(3);
  int found = 0;
  for (int trial = 0; trial < 200; ++trial) {
    constexpr LaneMap::Index kNodes = 7;
    std::vector<Point> places(kNodes);
    for (Point& place : places) place = {20 * random.unit(), 20 * random.unit()};
    LaneMap::Drawing site = nodes_at(places);
    for (int lane = 0; lane < 9; ++lane) {
      const LaneMap::Index from = random.below(kNodes);
      const LaneMap::Index to = (from + 1 + random.below(kNodes - 1)) % kNodes;
      site.join(from, to, lane % 3 == 0, 0.2 + (2 * random.unit()));
    }
    const Map map = lanes_of(site);
    std::vector<double> seconds(kNodes, kInfinity);
    seconds[0] = 0;
    for (LaneMap::Index step = 0; step < kNodes * site.lanes.size(); ++step) {
      const auto index = static_cast<LaneMap::Index>(step % site.lanes.size());
      const LaneMap::Lane& lane = site.lanes[index];
      seconds[lane.to] = std::min(seconds[lane.to], seconds[lane.from] + map.lanes->seconds(index, 3));
    }
    const Plan plan = LanePlanner(map).plan(
        {.shape = Shape::disc(0.3), .start = {places[0]}, .goal = places[1], .speed = 3});
    REQUIRE(plan.outcome == (seconds[1] < kInfinity ? Plan::Outcome::found : Plan::Outcome::infeasible));
    REQUIRE(LaneField(*map.lanes, places[1], 3).seconds_from(places[0]) == Approx(seconds[1]));
    if (!plan.found()) continue;
    double planned = 0;
    for (const SpeedLimit& limit : map.lanes->speed_limits(plan.path))
      planned += (limit.to - limit.from) / limit.speed;
    REQUIRE(planned == Approx(seconds[1]).margin(0.01));
    ++found;
  }
  CHECK((found > 50 && found < 190));
}

TEST_CASE("from the middle of a lane a body turns back only if that is two-way") {
  LaneMap::Drawing site = ring_with_a_sink();
  const PlanRequest request{Shape::disc(0.3), {{2, 0}}, {1, 0}};
  CHECK(LanePlanner(lanes_of(site)).plan(request).path.length() == Approx(23));
  site.join(1, 0);
  CHECK(LanePlanner(lanes_of(site)).plan(request).path.length() == Approx(1));
}

TEST_CASE("a body goes aside only to where it can get back from") {
  const auto is_aside = [](Point place) { return place.x > 7 || place.y > 5; };
  const LanePlanner planner(lanes_of(ring_with_a_sink()));
  CHECK(planner.plan_aside({Shape::disc(0.3), {{5, 0}}, {0, 0}}, is_aside).path.poses().back().position.x ==
        6);
  // One that is in the sink already has no choice.
  CHECK(planner.plan_aside({Shape::disc(0.3), {{6.5, 0}}, {6.5, 0}}, is_aside).found());
}

TEST_CASE("a lane is closed by a wall, by a body on it, and by a body anywhere in its zone") {
  LaneMap::Drawing site = ring_with_a_sink();
  site.join(0, 2);
  site.zones = {{"z", {1, 4}}};
  Map map = lanes_of(site);
  const auto length_past = [&](const Region& avoid) {
    const Plan plan = LanePlanner(map).plan({Shape::disc(0.3), {}, {6, 6}, avoid});
    return plan.found() ? plan.path.length() : kInfinity;
  };
  CHECK(length_past({}) < 9);
  CHECK(length_past({Convex(Point{3, 3.5}, 0.3)}) == 12);
  CHECK(length_past({Convex(Point{3, 3.5}, 0.3), Convex(Point{9, 0}, 0.3)}) == kInfinity);
  map.plane = std::make_shared<const FloorPlan>(
      Outlines{rectangle({-1, -1}, {10, 7}), {rectangle({2, 3.3}, {3, 4})}});
  CHECK(length_past({}) == 12);
}

TEST_CASE("a polygon backs out of an aisle in which it cannot turn") {
  LaneMap::Drawing site = nodes_at({{0, 0}, {8, 0}});
  site.join(0, 1, true);
  Map map = lanes_of(site);
  map.plane = std::make_shared<const FloorPlan>(
      Outlines{{{-2, -2}, {4, -2}, {4, -0.3}, {9, -0.3}, {9, 0.3}, {4, 0.3}, {4, 2}, {-2, 2}}});
  const Shape cart = Shape::polygon(rectangle({-0.5, -0.2}, {0.5, 0.2}));
  const Plan plan = LanePlanner(map).plan({cart, {{8, 0}}, {0, 0}});
  REQUIRE(plan.found());
  CHECK(!map.plane->first_blocked(cart, plan.path.poses()));
  CHECK(plan.path.pose_at(2).heading == Approx(0).margin(1e-9));
  CHECK(std::cos(plan.path.poses().back().heading) == Approx(-1));
}

TEST_CASE("the visits to a zone are just where a path is near it") {
  LaneMap::Drawing site = ring_with_a_sink();
  site.zones = {{"corner", {0, 1, 2}}, {"dot", {3}}};
  const LaneMap lanes(site);
  Random random(5);
  for (int trial = 0; trial < 50; ++trial) {
    std::vector<Point> points(5);
    for (Point& point : points) point = {(8 * random.unit()) - 1, (8 * random.unit()) - 1};
    const Path path = Path::through(Shape::disc(0.3), {}, points);
    const std::vector<ZoneVisit> visits = zone_visits(lanes, path, 0.7);
    for (int sample = 0; sample < 200; ++sample) {
      const double s = path.length() * random.unit();
      std::vector<LaneMap::Index> zones;
      for (const ZoneVisit& visit : visits) {
        if (visit.from <= s && s <= visit.to) zones.push_back(visit.zone);
      }
      REQUIRE(zones == lanes.zones_near(path.pose_at(s).position, 0.7));
    }
  }
}

}  // namespace
}  // namespace fleetpact
