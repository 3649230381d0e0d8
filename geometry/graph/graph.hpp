// The graph that robots plan on. It has three sources: a grid, a site's lanes (lane_graph.hpp) and a roadmap
// over a floor plan (floor_graph.hpp). A grid's is not spelt out, and so costs nothing to make.
#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "geometry/graph/point_buckets.hpp"
#include "geometry/grid/grid.hpp"

namespace fleetpact {

/// A grid's vertices are its free cells. The n-th of any other graph is (n, 0).
using Vertex = Cell;

/// The neighbours of a vertex, and perhaps the vertex itself, without an allocation.
class FewVertices {
 public:
  static constexpr std::size_t kMost = 10;

  void push_back(Vertex vertex) {
    assert(size_ < kMost);
    vertices_[size_++] = vertex;
  }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  Vertex& operator[](std::size_t at) { return vertices_[at]; }
  Vertex operator[](std::size_t at) const { return vertices_[at]; }
  Vertex* begin() { return vertices_.data(); }
  Vertex* end() { return vertices_.data() + size_; }
  const Vertex* begin() const { return vertices_.data(); }
  const Vertex* end() const { return vertices_.data() + size_; }

 private:
  std::array<Vertex, kMost> vertices_;
  std::size_t size_ = 0;
};

/// It never changes, copies share their data, and any number of threads may ask it.
class Graph {
 public:
  /// The place of a vertex among all.
  using Index = std::uint32_t;

  struct Node {
    Point at;
    std::uint32_t zone = 0;  ///< Vertices with the same number, other than 0, hold one robot between them.
    /// A body here touches no edge but those of its own stretch of lane.
    bool is_clear = true;
    /// A body that waits here can be in the way of no other that could not then back out.
    bool may_stop = true;
    /// It lies in the largest part of its component in which every vertex can reach every other.
    bool is_in_core = true;
  };

  /// It is straight, and leads one way. A curve is a row of them.
  struct Edge {
    Index from = 0;
    Index to = 0;
    float speed = std::numeric_limits<float>::infinity();  ///< The limit, in m/s.
    /// How far it keeps from every wall, or any amount that is enough for every body.
    float room = std::numeric_limits<float>::infinity();
    float length = 0;         ///< The graph works this out,
    bool is_two_way = false;  ///< and whether another edge leads back.
  };

  /// `grid` must outlive it.
  Graph(const Grid& grid) : grid_(&grid) {}
  /// Of several edges from one vertex to another it keeps the fastest.
  Graph(std::vector<Node> nodes, std::vector<Edge> edges);

  /// Null unless that is its source.
  const Grid* grid() const { return grid_; }
  /// The bound of index().
  std::size_t size() const { return grid_ != nullptr ? grid_->area() : listed_->nodes.size(); }
  std::size_t index(Vertex vertex) const {
    return grid_ != nullptr ? grid_->index(vertex) : static_cast<std::size_t>(vertex.x);
  }
  Vertex vertex(std::size_t index) const {
    return grid_ != nullptr ? grid_->cell(index) : Vertex{static_cast<int>(index), 0};
  }
  /// Where its edges lead. There must be fewer than FewVertices::kMost.
  FewVertices neighbours(Vertex vertex) const;
  /// A lower bound on the edges of a way, which is exact if that has one or none.
  int least_steps(Vertex from, Vertex to) const;
  /// Whether edges join the two, in whatever direction.
  bool connected(Vertex a, Vertex b) const;
  bool is_two_way() const { return grid_ != nullptr || listed_->is_two_way; }

  // The rest is for a graph that is not a grid's.
  const Node& node(Index index) const { return listed_->nodes[index]; }
  std::span<const Edge> edges() const { return listed_->leaving.edges; }
  std::span<const Edge> leaving(Index index) const { return listed_->leaving.of(index); }
  std::span<const Edge> entering(Index index) const { return listed_->entering.of(index); }
  /// Null if there is none.
  const Edge* edge(Index from, Index to) const;
  Segment segment(const Edge& edge) const { return {node(edge.from).at, node(edge.to).at}; }
  std::vector<Index> near(Point place, double radius) const;
  /// The edges on which a body touches one at `place`, if the two need to be `apart`.
  std::vector<const Edge*> touching(Point place, double apart) const;

 private:
  /// Edges, sorted by one of their ends.
  struct Incidence {
    std::vector<Edge> edges;
    std::vector<std::uint32_t> first;

    Incidence() = default;
    Incidence(const std::vector<Edge>& all, std::size_t vertices, Index Edge::*end);
    std::span<const Edge> of(Index index) const {
      return std::span(edges).subspan(first[index], first[index + 1] - first[index]);
    }
  };
  struct Listed {
    std::vector<Node> nodes;
    Incidence leaving;
    Incidence entering;
    std::vector<Index> components;
    PointBuckets buckets;
    double longest_edge = 0;
    bool is_two_way = true;

    void label_components();
    void mark_core();
  };

  const Grid* grid_ = nullptr;
  std::shared_ptr<const Listed> listed_;
};

/// The room that the kinds of body in a fleet need, in metres.
struct BodySizes {
  std::vector<double> reaches;  ///< Rising. There is at least one.
  double margin = 0;            ///< What each needs all round, because its neighbours' sensors err.

  /// Two bodies that keep the sum of this apart pass each other without slowing down.
  double radius(double reach) const { return (1.06 * reach) + margin; }
  /// That sum, for two of the largest.
  double apart() const { return 2 * radius(reaches.back()); }
  /// The spacing of vertices, at which bodies on two of them are clear of each other.
  double pitch() const { return 1.04 * apart(); }
};

}  // namespace fleetpact
