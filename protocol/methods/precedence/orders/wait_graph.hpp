#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace fleetpact::precedence {

/// For each robot, the one that it waits for.
using WaitGraph = std::vector<std::optional<std::size_t>>;

/// Each in the order of waiting.
inline std::vector<std::vector<std::size_t>> cycles_of(const WaitGraph& graph) {
  std::vector<std::vector<std::size_t>> cycles;
  std::vector<bool> visited(graph.size());
  std::vector<std::size_t> walk;
  for (std::size_t start = 0; start < graph.size(); ++start) {
    walk.clear();
    std::optional<std::size_t> robot = start;
    for (; robot && !visited[*robot]; robot = graph[*robot]) {
      visited[*robot] = true;
      walk.push_back(*robot);
    }
    const auto closed = std::ranges::find(walk, robot.value_or(graph.size()));
    if (closed != walk.end()) cycles.emplace_back(closed, walk.end());
  }
  return cycles;
}

}  // namespace fleetpact::precedence
