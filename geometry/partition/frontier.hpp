#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <queue>
#include <unordered_map>
#include <utility>
#include <vector>

#include "geometry/graph/strong_parts.hpp"
#include "geometry/plane/vector.hpp"

namespace fleetpact::partition {

/// The books of one best-first search over numbered nodes. Its memory goes with the nodes that it meets.
class Frontier {
 public:
  struct Visit {
    NodeId node = 0;
    double cost = 0;
    double estimate = 0;  ///< Of the whole way through here.
    std::optional<NodeId> parent;
  };

  /// Whether an offer at that cost could be taken, so that a dearer reckoning can be spared.
  bool is_open_to(NodeId node, double cost) const {
    const auto known = entries_.find(node);
    return known == entries_.end() || (!known->second.closed && cost < known->second.cost);
  }

  /// Returns whether it is the cheapest way to the node so far.
  bool offer(NodeId node, std::optional<NodeId> parent, double cost, double to_go = 0) {
    Entry& entry = entries_[node];
    if (entry.closed || cost >= entry.cost) return false;
    entry = {cost, parent};
    open_.emplace(cost + to_go, node);
    return true;
  }

  /// Each node once, the most promising first.
  std::optional<Visit> next() {
    while (!open_.empty()) {
      const auto [estimate, node] = open_.top();
      open_.pop();
      Entry& entry = entries_[node];
      if (!std::exchange(entry.closed, true)) return Visit{node, entry.cost, estimate, entry.parent};
    }
    return std::nullopt;
  }

  /// From a node that was offered without a parent to `last`.
  std::vector<NodeId> trail(NodeId last) const {
    std::vector<NodeId> nodes;
    for (std::optional<NodeId> node = last; node; node = entries_.at(*node).parent) nodes.push_back(*node);
    std::ranges::reverse(nodes);
    return nodes;
  }

 private:
  struct Entry {
    double cost = kInfinity;
    std::optional<NodeId> parent{};
    bool closed = false;
  };
  using Queued = std::pair<double, NodeId>;

  std::unordered_map<NodeId, Entry> entries_;
  std::priority_queue<Queued, std::vector<Queued>, std::greater<>> open_;
};

}  // namespace fleetpact::partition
