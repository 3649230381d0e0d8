#include <catch2/catch.hpp>

#include "geometry/partition/density_cap.hpp"
#include "geometry/partition/frontier.hpp"
#include "geometry/partition/regions.hpp"
#include "geometry/plane/planner.hpp"
#include "tests/geometry/partition/floors.hpp"

namespace fleetpact::partition {
namespace {

using namespace test;

/// Whether the moves of the graph lead from one point to another.
bool leads(const FlowGraph& graph, Point from, Point to) {
  const std::vector<NodeId> ends = graph.approaches(to, kRadius);
  Frontier frontier;
  for (const NodeId node : graph.exits(from, kRadius)) frontier.offer(node, std::nullopt, 0);
  while (const auto visit = frontier.next()) {
    if (std::ranges::count(ends, visit->node) > 0) return true;
    for (const NodeId next : graph.successors(visit->node))
      frontier.offer(next, visit->node, 0, distance(graph[next].position, to));
  }
  return false;
}

TEST_CASE("a flow runs along every wall, with the wall on its right") {
  const Partition partition(floor_of(box(0, 0, 10, 10), {box(4, 4, 6, 6)}), kRadius);
  CHECK(partition.place({5, 0.4}).direction == Point{1, 0});
  CHECK(partition.place({5, 3.6}).direction == Point{-1, 0});
  CHECK(partition.place({5, 0.7}).kind == RegionKind::open);
  CHECK(partition.lanes().empty());

  CHECK(partition.is_against_flow({{5, 0.4}, {4.9, 0.4}}));
  CHECK_FALSE(partition.is_against_flow({{5, 0.4}, {5, 0.5}}));
  CHECK_FALSE(partition.allows({{6, 0.4}, {4, 0.4}}, kRadius));
  CHECK_FALSE(partition.allows({{2, 5}, {8, 5}}, kRadius));
  CHECK(partition.allows({{6, 0.8}, {4, 0.8}}, kRadius));
}

TEST_CASE("a corridor too narrow for open space is split into two flows") {
  const Partition partition(floor_of(box(0, 0, 10, 1.7)), kRadius);
  CHECK(partition.place({5, 0.8}).direction == Point{1, 0});
  CHECK(partition.place({5, 0.9}).direction == Point{-1, 0});
}

TEST_CASE("two doors flow opposite ways, and a dead end is reversible") {
  const Partition doors(two_doors(), kRadius);
  CHECK(doors.place({5, 0.4}).kind == RegionKind::single_lane);
  CHECK(dot(doors.place({5, 0.4}).direction, doors.place({5, 4.6}).direction) == Approx(-1).margin(0.01));
  CHECK(doors.passages().size() == 4);

  const Partition blind(dead_end(), kRadius);
  CHECK(blind.place({7.6, 2}).kind == RegionKind::reversible_lane);
  CHECK(blind.place({3.6, 2}).kind == RegionKind::passage);
}

TEST_CASE("parallel aisles alternate") {
  std::vector<Polygon> shelves;
  for (int shelf = 0; shelf < 5; ++shelf) shelves.push_back(box(3, 3 + (2 * shelf), 9, 4 + (2 * shelf)));
  const Partition partition(floor_of(box(0, 0, 12, 15), shelves), kRadius);
  double net = 0;
  for (const double y : {4.5, 6.5, 8.5, 10.5}) net += partition.place({6, y}).direction.x;
  CHECK(net == Approx(0).margin(0.01));
}

TEST_CASE("the regions of a random floor cover its free space without overlap") {
  const std::uint64_t seed = GENERATE(range(1, 10));
  CAPTURE(seed);
  const Partition partition(any_floor(seed), kRadius);
  const std::vector<RegionOutline> regions = outlines_of(FlowGraph(partition));
  const Box bounds = partition.floor().bounds();
  Random random(seed);
  int driveable = 0;
  int agreed = 0;
  for (int sample = 0; sample < 1000; ++sample) {
    const Point p{uniform(random, bounds.low.x, bounds.high.x), uniform(random, bounds.low.y, bounds.high.y)};
    const auto holds = [&](const RegionOutline& region) { return region.patch.contains(p); };
    if (distance(p, partition.floor().nearest_wall(p)) < 1e-3) continue;
    CAPTURE(p.x, p.y);
    REQUIRE(std::ranges::count_if(regions, holds) == (partition.floor().is_free(p) ? 1 : 0));
    if (partition.floor().clearance(p) < kRadius) continue;
    ++driveable;
    agreed += std::ranges::find_if(regions, holds)->kind == partition.place(p).kind ? 1 : 0;
  }
  CHECK(agreed > 0.9 * driveable);
}

TEST_CASE("every place that a robot can reach on a random floor stays reachable under the flows") {
  const std::uint64_t seed = GENERATE(range(1, 19));
  const SharedFloor floor = any_floor(seed);
  const Partition partition(floor, kRadius);
  const FlowGraph graph(partition);
  const auto planner = built_in_planner(floor);
  Random random(seed);
  for (int pair = 0; pair < 12; ++pair) {
    const Pose from = free_pose(random, *floor, 1.03 * kRadius);
    const Point to = free_pose(random, *floor, 1.03 * kRadius).position;
    CAPTURE(seed, from.position.x, from.position.y, to.x, to.y);
    if (planner->plan({Shape::disc(1.03 * kRadius), from, to}).found())
      CHECK(leads(graph, from.position, to));
  }
}

TEST_CASE("the density cap is 70% of a packing, and less where robots cannot stand aside") {
  const auto cap_of = [](SharedFloor floor) {
    const Partition partition(std::move(floor), kRadius);
    return density_caps(FlowGraph(partition)).at(0);
  };
  // Eleven rows of ten and nine discs.
  CHECK(cap_of(floor_of(box(0, 0, 6, 6))).packing == 105);
  CHECK(cap_of(floor_of(box(0, 0, 6, 6))).robots == 73);
  CHECK(cap_of(floor_of(box(0, 0, 12, 0.8))).robots == 1);
}

TEST_CASE("a floor that is too tight or too large is refused") {
  CHECK_THROWS_WITH(FlowGraph(Partition(floor_of(box(0, 0, 5, 0.5)), kRadius)), Catch::Contains("no place"));
  CHECK_THROWS_WITH(Partition(floor_of(box(0, 0, 5000, 5000)), kRadius), Catch::Contains("at least 1.9 m"));
}

}  // namespace
}  // namespace fleetpact::partition
