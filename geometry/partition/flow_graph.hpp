// The moves that a partition allows, as a directed graph to search. Its nodes are a lattice a radius apart
// and the stations of the lanes. They only guide ways: a robot may stand and turn anywhere.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/graph/strong_parts.hpp"
#include "geometry/partition/partition.hpp"

namespace fleetpact::partition {

/// It never changes, and any number of threads may ask it.
class FlowGraph {
 public:
  struct Node {
    Point position;
    Place place;
    /// Each node can be reached from every other of its part, and from no other.
    std::uint32_t part = 0;
  };

  /// `partition` must outlive it. Throws Refusal if no robot fits, or if the flows are not strongly
  /// connected.
  explicit FlowGraph(const Partition& partition);

  const Partition& partition() const { return partition_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  const Node& operator[](NodeId node) const { return nodes_[node]; }
  std::uint32_t parts() const { return parts_; }
  std::span<const NodeId> successors(NodeId node) const {
    return std::span(heads_).subspan(first_edge_[node], first_edge_[node + 1] - first_edge_[node]);
  }

  std::vector<NodeId> within(Point p, double reach) const;
  /// The nearby nodes to which a body of radius `reach` may drive straight from `p`.
  std::vector<NodeId> exits(Point p, double reach) const { return links(p, reach, /*leaving=*/true); }
  /// Those from which it may drive straight to `p`.
  std::vector<NodeId> approaches(Point p, double reach) const { return links(p, reach, /*leaving=*/false); }

 private:
  void lay_nodes();
  void index_nodes();
  bool may_drive(const Node& from, const Node& to) const;
  std::vector<Edge> find_edges() const;
  void keep_strong_parts(std::span<const Edge> edges);
  void require_every_lane() const;
  std::vector<NodeId> links(Point p, double reach, bool leaving) const;
  Cell cell_of(Point p) const;
  std::size_t index_of(Cell cell) const;

  const Partition& partition_;
  Cell last_cell_;
  std::vector<Node> nodes_;         ///< By cell, row by row.
  std::vector<NodeId> first_node_;  ///< Of each cell.
  std::vector<std::uint32_t> first_edge_;
  std::vector<NodeId> heads_;
  std::uint32_t parts_ = 0;
};

}  // namespace fleetpact::partition
