#include "geometry/graph/lane_graph.hpp"

#include <algorithm>
#include <numeric>
#include <ranges>

namespace fleetpact {
namespace {

/// A number for each node, 0 if it is in no zone.
std::vector<std::uint32_t> merged_zones(const LaneMap& lanes) {
  std::vector<std::uint32_t> merged(lanes.zones().size() + 1);
  std::iota(merged.begin(), merged.end(), 0);
  const auto root = [&](std::uint32_t zone) {
    while (merged[zone] != zone) zone = merged[zone] = merged[merged[zone]];
    return zone;
  };
  std::vector<std::uint32_t> of_node(lanes.nodes().size());
  for (std::uint32_t zone = 1; zone < merged.size(); ++zone) {
    for (const LaneMap::Index node : lanes.zones()[zone - 1].nodes) {
      if (of_node[node] != 0) merged[root(of_node[node])] = zone;
      of_node[node] = zone;
    }
  }
  for (std::uint32_t& zone : of_node) zone = root(zone);
  return of_node;
}

class LaneCutter {
 public:
  LaneCutter(const LaneMap& lanes, const FloorPlan& floor, const BodySizes& sizes)
      : lanes_(lanes), floor_(floor), reach_(sizes.reaches.back()), rows_(lanes.lanes().size()) {
    constexpr double kMostVertices = 1e6;
    double metres = 0;
    for (LaneMap::Index lane = 0; lane < rows_.size(); ++lane) metres += lanes.length(lane);
    pitch_ = std::max(sizes.pitch(), metres / kMostVertices);
    const std::vector<std::uint32_t> zones = merged_zones(lanes);
    for (const LaneMap::Node& node : lanes.nodes()) nodes.push_back({node.at, zones[nodes.size()]});
    for (LaneMap::Index lane = 0; lane < rows_.size(); ++lane) add(lane);
  }

  std::vector<Graph::Node> nodes;
  std::vector<Graph::Edge> edges;

 private:
  void add(LaneMap::Index index) {
    const LaneMap::Lane& lane = lanes_.lanes()[index];
    std::vector<Graph::Index>& row = rows_[index];
    for (const LaneMap::Index other : lanes_.leaving(lane.to)) {
      const auto is_same = [](Point a, Point b) { return distance(a, b) < kLaneTolerance / 4; };
      const LaneMap::Lane& back = lanes_.lanes()[other];
      if (other < index && back.to == lane.from &&
          std::ranges::equal(lane.points, std::views::reverse(back.points), is_same))
        row.assign(rows_[other].rbegin(), rows_[other].rend());
    }
    if (row.empty()) row = cut(lane);
    for (std::size_t at = 1; at < row.size(); ++at) {
      const Convex line(Segment{nodes[row[at - 1]].at, nodes[row[at]].at});
      edges.push_back({row[at - 1], row[at], static_cast<float>(lane.speed.value_or(kInfinity)),
                       static_cast<float>(floor_.clearance(line, 2 * reach_))});
    }
  }

  std::vector<Graph::Index> cut(const LaneMap::Lane& lane) {
    const std::uint32_t zone = nodes[lane.from].zone == nodes[lane.to].zone ? nodes[lane.to].zone : 0;
    std::vector<Graph::Index> row{lane.from};
    for (std::size_t end = 1; end < lane.points.size(); ++end) {
      const Segment piece{lane.points[end - 1], lane.points[end]};
      const int parts = std::max(1, static_cast<int>(distance(piece.from, piece.to) / pitch_));
      for (int part = 1; part < parts + (end + 1 < lane.points.size() ? 1 : 0); ++part) {
        row.push_back(static_cast<Graph::Index>(nodes.size()));
        nodes.push_back({between(piece.from, piece.to, static_cast<double>(part) / parts), zone});
      }
    }
    row.push_back(lane.to);
    return row;
  }

  const LaneMap& lanes_;
  const FloorPlan& floor_;
  double reach_;
  double pitch_ = 0;
  std::vector<std::vector<Graph::Index>> rows_;  ///< The vertices of each lane.
};

std::vector<Graph::Index> joined_to(const Graph& graph, Graph::Index index) {
  std::vector<Graph::Index> others;
  for (const Graph::Edge& edge : graph.leaving(index)) others.push_back(edge.to);
  for (const Graph::Edge& edge : graph.entering(index)) {
    if (!edge.is_two_way) others.push_back(edge.from);
  }
  return others;
}

/// Its own stretch goes on in each direction until it is out of touch, or comes to a junction.
bool touches_only_its_stretch(const Graph& graph, Graph::Index index, double apart) {
  const Point at = graph.node(index).at;
  std::vector<Graph::Index> stretch{index};
  for (std::size_t done = 0; done < stretch.size(); ++done) {
    for (const Graph::Index next : joined_to(graph, stretch[done])) {
      if (distance(graph.node(next).at, at) >= apart || std::ranges::count(stretch, next) > 0) continue;
      if (joined_to(graph, next).size() <= 2) stretch.push_back(next);
    }
  }
  return std::ranges::all_of(graph.touching(at, apart), [&](const Graph::Edge* edge) {
    return std::ranges::count(stretch, edge->from) + std::ranges::count(stretch, edge->to) > 0;
  });
}

}  // namespace

Graph lane_graph(const LaneMap& lanes, const FloorPlan& floor, const BodySizes& sizes) {
  LaneCutter cutter(lanes, floor, sizes);
  const Graph plain(cutter.nodes, cutter.edges);
  for (Graph::Index index = 0; index < plain.size(); ++index) {
    Graph::Node& node = cutter.nodes[index];
    node.is_clear = touches_only_its_stretch(plain, index, sizes.apart());
    node.may_stop = (node.is_clear && node.zone == 0) || plain.leaving(index).empty() ||
                    std::ranges::any_of(plain.leaving(index), &Graph::Edge::is_two_way);
  }
  return {std::move(cutter.nodes), std::move(cutter.edges)};
}

}  // namespace fleetpact
