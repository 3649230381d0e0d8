#include "geometry/partition/flow_graph.hpp"

#include <fmt/core.h>

#include <numeric>
#include <tuple>

namespace fleetpact::partition {
namespace {

/// A node of the lattice that is nearer to a wall than this moves out to it.
constexpr double kWallRoom = 1.12;
constexpr double kLongestEdge = 1.62;
/// Of the edges that join a robot or a goal to the graph. The longer ones are tried if the shorter find none.
constexpr std::array kLongestLinks{2.1, 5.0};

std::optional<Point> settled(const FloorPlan& floor, Point p, double radius) {
  if (!floor.is_free(p)) return std::nullopt;
  const Point given = p;
  // A second move gets it out of a corner.
  for (int moves = 0; moves <= 2 && distance(p, given) < 0.8 * radius; ++moves) {
    const Point wall = floor.nearest_wall(p);
    if (distance(p, wall) >= 0.99 * kWallRoom * radius) return p;
    p = wall + (kWallRoom * radius * unit(p - wall));
  }
  return std::nullopt;
}

}  // namespace

FlowGraph::FlowGraph(const Partition& partition) : partition_(partition) {
  const Point size = partition.floor().bounds().size() / partition.radius();
  last_cell_ = {static_cast<int>(size.x), static_cast<int>(size.y)};
  lay_nodes();
  if (nodes_.empty())
    throw Refusal(fmt::format("no place on the floor has room for a radius of {:g} m", partition.radius()));
  index_nodes();
  keep_strong_parts(find_edges());
  require_every_lane();
}

Cell FlowGraph::cell_of(Point p) const {
  const Point local = (p - partition_.floor().bounds().low) / partition_.radius();
  return {static_cast<int>(std::clamp<double>(local.x, 0, last_cell_.x)),
          static_cast<int>(std::clamp<double>(local.y, 0, last_cell_.y))};
}

std::size_t FlowGraph::index_of(Cell cell) const {
  return (static_cast<std::size_t>(cell.y) * (last_cell_.x + 1)) + cell.x;
}

void FlowGraph::lay_nodes() {
  const double radius = partition_.radius();
  for (Cell cell; cell.y <= last_cell_.y; ++cell.y) {
    for (cell.x = 0; cell.x <= last_cell_.x; ++cell.x) {
      const Point corner = partition_.floor().bounds().low + (radius * centre_of(cell));
      if (const auto p = settled(partition_.floor(), corner, radius))
        nodes_.push_back({*p, partition_.place(*p)});
    }
  }
  for (const Lane& lane : partition_.lanes()) {
    for (const Station& station : lane.line)
      nodes_.push_back({station.position, partition_.place(station.position)});
  }
  std::ranges::sort(nodes_, {}, [&](const Node& node) {
    return std::tuple(index_of(cell_of(node.position)), node.position.x, node.position.y);
  });
}

void FlowGraph::index_nodes() {
  first_node_.assign(index_of(last_cell_) + 2, 0);
  for (const Node& node : nodes_) ++first_node_[index_of(cell_of(node.position)) + 1];
  std::partial_sum(first_node_.begin(), first_node_.end(), first_node_.begin());
}

std::vector<NodeId> FlowGraph::within(Point p, double reach) const {
  const Cell low = cell_of(p - Point{reach, reach});
  const Cell high = cell_of(p + Point{reach, reach});
  std::vector<NodeId> found;
  found.reserve(32);
  for (int row = low.y; row <= high.y; ++row) {
    const NodeId end = first_node_[index_of({high.x, row}) + 1];
    for (NodeId node = first_node_[index_of({low.x, row})]; node < end; ++node) {
      const Point apart = nodes_[node].position - p;
      if (dot(apart, apart) <= reach * reach) found.push_back(node);
    }
  }
  return found;
}

bool FlowGraph::may_drive(const Node& from, const Node& to) const {
  const double radius = partition_.radius();
  const Segment move{from.position, to.position};
  const Point heading = unit(move.to - move.from);
  if (!from.place.allows(heading) || !to.place.allows(heading)) return false;
  // Nothing but open space lies between two nodes that are this far from every wall.
  const double half = distance(move.from, move.to) / 2;
  const double narrower = std::min(from.place.clearance, to.place.clearance);
  if (std::hypot(kInflatedWidth * radius, half) <= narrower) return true;
  const auto allows = [&](double share) {
    return partition_.place(between(move.from, move.to, share)).allows(heading);
  };
  return allows(0.5) && allows(0.25) && allows(0.75) &&
         (std::hypot(radius, half) <= narrower || partition_.floor().clearance(Convex(move, radius), 0) >= 0);
}

std::vector<Edge> FlowGraph::find_edges() const {
  std::vector<Edge> edges;
  for (NodeId from = 0; from < nodes_.size(); ++from) {
    for (const NodeId to : within(nodes_[from].position, kLongestEdge * partition_.radius())) {
      if (to != from && may_drive(nodes_[from], nodes_[to])) edges.emplace_back(from, to);
    }
  }
  return edges;
}

/// A stray node, from which no edge happens to lead back, goes.
void FlowGraph::keep_strong_parts(std::span<const Edge> edges) {
  const std::vector<std::optional<std::uint32_t>> parts = strong_parts(nodes_.size(), edges);
  std::vector<NodeId> renamed(nodes_.size());
  NodeId kept = 0;
  for (NodeId node = 0; node < nodes_.size(); ++node) {
    if (!parts[node]) continue;
    parts_ = std::max(parts_, *parts[node] + 1);
    renamed[node] = kept;
    nodes_[kept++] = {nodes_[node].position, nodes_[node].place, *parts[node]};
  }
  nodes_.resize(kept);
  index_nodes();

  first_edge_.assign(kept + 1, 0);
  heads_.reserve(edges.size());
  for (const auto& [tail, head] : edges) {
    if (!parts[tail] || !parts[head]) continue;
    ++first_edge_[renamed[tail] + 1];
    heads_.push_back(renamed[head]);
  }
  std::partial_sum(first_edge_.begin(), first_edge_.end(), first_edge_.begin());
}

void FlowGraph::require_every_lane() const {
  for (const Lane& lane : partition_.lanes()) {
    if (!within(lane.middle(), partition_.radius()).empty()) continue;
    throw Refusal(
        fmt::format("the flows do not lead both to and from the lane at ({:.2f}, {:.2f}); widen or close it",
                    lane.middle().x, lane.middle().y));
  }
}

std::vector<NodeId> FlowGraph::links(Point p, double reach, bool leaving) const {
  // A body may start so that it just touches a wall.
  reach = std::min(reach, partition_.floor().clearance(p));
  std::vector<NodeId> found;
  for (const double longest : kLongestLinks) {
    for (const NodeId node : within(p, longest * partition_.radius())) {
      const Point there = nodes_[node].position;
      if (partition_.allows(leaving ? Segment{p, there} : Segment{there, p}, reach)) found.push_back(node);
    }
    if (!found.empty()) break;
  }
  return found;
}

}  // namespace fleetpact::partition
