// Who can talk to whom: the paper's coordination graph (definition 2), for the members of one group.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/graph/graph.hpp"

namespace fleetpact::discof {

/// Answers questions about range. Each costs time in proportion to the cells near the robots.
class Contact {
 public:
  Contact(const Graph& graph, int range) : graph_(graph), range_(range), marks_(graph.size()) {}

  int range() const { return range_; }
  bool in_range(Vertex a, Vertex b);
  /// A label for each robot, equal for those in one outer closure. Valid until the next call.
  const std::vector<int>& closures(std::span<const Vertex> robots);

 private:
  struct Mark {
    std::uint32_t search = 0;
    int steps = 0;
    int robot = 0;
  };

  int root(int robot);

  const Graph& graph_;
  int range_;
  std::vector<Mark> marks_;
  std::uint32_t search_ = 0;
  std::vector<Vertex> open_;
  std::vector<int> labels_;
};

}  // namespace fleetpact::discof
