#include "geometry/graph/graph.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "geometry/graph/strong_parts.hpp"

namespace fleetpact {

Graph::Incidence::Incidence(const std::vector<Edge>& all, std::size_t vertices, Index Edge::*end)
    : edges(all.size()), first(vertices + 1) {
  for (const Edge& edge : all) ++first[edge.*end + 1];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<std::uint32_t> next = first;
  for (const Edge& edge : all) edges[next[edge.*end]++] = edge;
}

Graph::Graph(std::vector<Node> nodes, std::vector<Edge> edges) {
  const auto listed = std::make_shared<Listed>();
  listed_ = listed;
  listed->nodes = std::move(nodes);
  std::ranges::sort(edges, {}, [](const Edge& edge) { return std::tuple(edge.from, edge.to, -edge.speed); });
  const auto repeats =
      std::ranges::unique(edges, {}, [](const Edge& edge) { return std::pair(edge.from, edge.to); });
  edges.erase(repeats.begin(), repeats.end());
  listed->leaving = {edges, size(), &Edge::from};
  for (Edge& each : listed->leaving.edges) {
    each.length = static_cast<float>(distance(node(each.from).at, node(each.to).at));
    each.is_two_way = edge(each.to, each.from) != nullptr;
    listed->is_two_way = listed->is_two_way && each.is_two_way;
    listed->longest_edge = std::max<double>(listed->longest_edge, each.length);
  }
  listed->entering = {listed->leaving.edges, size(), &Edge::to};
  listed->buckets = PointBuckets(std::max(listed->longest_edge, 0.1));
  for (Index index = 0; index < size(); ++index) listed->buckets.add(node(index).at, index);
  listed->label_components();
  if (!listed->is_two_way) listed->mark_core();
}

void Graph::Listed::label_components() {
  components.resize(nodes.size());
  std::iota(components.begin(), components.end(), 0);
  const auto root = [&](Index index) {
    while (components[index] != index) index = components[index] = components[components[index]];
    return index;
  };
  for (const Edge& edge : leaving.edges) {
    const Index a = root(edge.from);
    const Index b = root(edge.to);
    components[std::max(a, b)] = std::min(a, b);
  }
  for (Index index = 0; index < nodes.size(); ++index) components[index] = root(index);
}

void Graph::Listed::mark_core() {
  std::vector<partition::Edge> pairs;
  pairs.reserve(leaving.edges.size());
  for (const Edge& edge : leaving.edges) pairs.emplace_back(edge.from, edge.to);
  const auto parts = partition::strong_parts(nodes.size(), pairs);
  for (Index index = 0; index < nodes.size(); ++index) nodes[index].is_in_core = parts[index].has_value();
}

FewVertices Graph::neighbours(Vertex vertex) const {
  FewVertices found;
  if (grid_ != nullptr) {
    for (const Cell direction : kDirections) {
      if (grid_->is_free(vertex + direction)) found.push_back(vertex + direction);
    }
  } else {
    for (const Edge& edge : leaving(static_cast<Index>(vertex.x))) found.push_back(this->vertex(edge.to));
  }
  return found;
}

int Graph::least_steps(Vertex from, Vertex to) const {
  if (grid_ != nullptr || from == to) return manhattan(from, to);
  return edge(static_cast<Index>(from.x), static_cast<Index>(to.x)) != nullptr ? 1 : 2;
}

bool Graph::connected(Vertex a, Vertex b) const {
  return grid_ != nullptr ? grid_->connected(a, b)
                          : listed_->components[index(a)] == listed_->components[index(b)];
}

const Graph::Edge* Graph::edge(Index from, Index to) const {
  const std::span<const Edge> edges = leaving(from);
  const auto found = std::ranges::find(edges, to, &Edge::to);
  return found == edges.end() ? nullptr : &*found;
}

std::vector<Graph::Index> Graph::near(Point place, double radius) const {
  std::vector<Index> found;
  listed_->buckets.visit_near(place, radius, [&](Index index) { found.push_back(index); });
  return found;
}

std::vector<const Graph::Edge*> Graph::touching(Point place, double apart) const {
  std::vector<const Edge*> found;
  listed_->buckets.visit_near(place, apart + listed_->longest_edge, [&](Index index) {
    for (const Edge& edge : leaving(index)) {
      if (distance(place, segment(edge)) < apart) found.push_back(&edge);
    }
  });
  return found;
}

}  // namespace fleetpact
