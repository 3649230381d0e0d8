#include <catch2/catch.hpp>

#include "geometry/graph/floor_graph.hpp"
#include "geometry/graph/lane_graph.hpp"
#include "geometry/graph/steps_to.hpp"
#include "tests/geometry/plane/samples.hpp"

namespace fleetpact::test {
namespace {

const BodySizes kDiscs{{0.3}};

Graph::Index vertex_nearest(const Graph& graph, Point place) {
  return std::ranges::min(graph.near(place, 1), {},
                          [&](Graph::Index index) { return distance(graph.node(index).at, place); });
}

bool joins(const Graph& graph, Point a, Point b) {
  return graph.connected(graph.vertex(vertex_nearest(graph, a)), graph.vertex(vertex_nearest(graph, b)));
}

Graph graph_of(const LaneMap::Drawing& drawing) {
  return lane_graph(LaneMap(drawing), *floor_of(box(-50, -50, 50, 50)), kDiscs);
}

TEST_CASE("a grid's graph and one that is spelt out give the same steps") {
  const Grid grid = Grid::from_rows({"....", ".@@.", "...@", "@.@."});
  const Graph implied(grid);
  std::vector<Graph::Edge> edges;
  for (const Cell cell : grid.free_cells()) {
    for (const Vertex next : implied.neighbours(cell))
      edges.push_back(
          {static_cast<Graph::Index>(implied.index(cell)), static_cast<Graph::Index>(implied.index(next))});
  }
  const Graph listed(std::vector<Graph::Node>(grid.area()), edges);
  const auto same = [&](Cell cell) { return listed.vertex(implied.index(cell)); };
  for (const Cell goal : grid.free_cells()) {
    for (const Cell cell : grid.free_cells()) {
      CHECK(StepsTo(implied, goal)(cell) == StepsTo(listed, same(goal))(same(cell)));
      CHECK(implied.connected(cell, goal) == listed.connected(same(cell), same(goal)));
      CHECK(listed.least_steps(same(cell), same(goal)) <= StepsTo(implied, goal)(cell));
    }
  }
}

TEST_CASE("a body fits on every edge of a roadmap that claims room for it") {
  Random random(1);
  for (int trial = 0; trial < 4; ++trial) {
    const auto floor = cluttered(random, 8);
    const Graph graph = floor_graph(*floor, {{0.15, 0.4}});
    REQUIRE(graph.is_two_way());
    for (const Graph::Edge& edge : graph.edges()) {
      const Shape disc = Shape::disc(edge.room >= 0.4 ? 0.4 : 0.15);
      REQUIRE_FALSE(floor->collision({disc, {graph.node(edge.from).at}, {graph.node(edge.to).at}}));
    }
  }
}

TEST_CASE(
    "a roadmap finds a door that is barely wider than the body, wherever it lies and however it is turned") {
  Random random(2);
  for (int trial = 0; trial < 60; ++trial) {
    const double width = trial % 4 == 0 ? 0.59 : uniform(random, 0.61, 0.7);
    const double thick = trial % 2 == 0 ? 0.02 : uniform(random, 0.1, 1);
    const double y = uniform(random, -1, 1);
    const Pose frame = any_pose(random, 0, 1);
    const auto placed = [&](Polygon polygon) {
      for (Point& corner : polygon) corner = to_world(frame, corner);
      return polygon;
    };
    const auto floor = floor_of(placed(box(-4, -3, 4, 3)), {placed(box(-thick, -4, thick, y)),
                                                            placed(box(-thick, y + width, thick, 4))});
    CAPTURE(trial, width, thick);
    CHECK(joins(floor_graph(*floor, kDiscs), to_world(frame, {-3, 0}), to_world(frame, {3, 0})) ==
          (width > 0.6));
  }
}

TEST_CASE("a roadmap for a large body and a small one finds the doors of both") {
  const auto floor = floor_of(box(0, 0, 9, 6), {box(4, 0, 4.2, 3), box(4, 3.25, 4.2, 6)});
  CHECK(joins(floor_graph(*floor, {{0.1, 0.5}}), {1, 1}, {8, 1}));
  CHECK_FALSE(joins(floor_graph(*floor, {{0.5}}), {1, 1}, {8, 1}));
}

TEST_CASE("both ways of a lane share their vertices, and bodies can queue on those") {
  LaneMap::Drawing drawing;
  drawing.add_node("a", {0, 0});
  drawing.add_node("b", {5, 5});
  drawing.join(0, 1, true, 0.5, std::array{Point{5, 0}});
  const Graph graph = graph_of(drawing);
  CHECK(graph.is_two_way());
  CHECK(graph.edges().size() == 2 * (graph.size() - 1));
  for (const Graph::Edge& edge : graph.edges()) {
    CHECK(edge.speed == 0.5F);
    CHECK(edge.length >= kDiscs.apart());
    CHECK(edge.length < 2 * kDiscs.pitch());
  }
}

TEST_CASE("nobody may stop on a one-way lane where it crosses another, runs close to one or is in a zone") {
  LaneMap::Drawing drawing;
  for (const Point at : {Point{-9, 0}, {9, 0}, {0, -9}, {0, 9}, {8, 0.4}, {4, 0.4}, {0, 15}})
    drawing.add_node(std::to_string(drawing.nodes.size()), at);
  for (const LaneMap::Index from : {0U, 2U, 4U}) drawing.join(from, from + 1);
  drawing.join(3, 6);
  drawing.zones = {{"lift", {3}}, {"hall", {3, 6}}};
  const Graph graph = graph_of(drawing);
  const auto node = [&](Point place) { return graph.node(vertex_nearest(graph, place)); };
  for (const Point place : {Point{0, 0}, {6, 0}, {6, 0.4}, {0, 12}}) CHECK_FALSE(node(place).may_stop);
  for (const Point place : {Point{-4, 0}, {2, 0}, {0, 4}}) CHECK(node(place).may_stop);
  CHECK(node({0, 12}).zone == node({0, 9}).zone);
  CHECK(node({0, 8}).zone == 0);
  CHECK(graph.touching({6, 0.2}, 0.3).size() >= 2);
}

}  // namespace
}  // namespace fleetpact::test
