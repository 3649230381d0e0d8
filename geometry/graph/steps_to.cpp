#include "geometry/graph/steps_to.hpp"

#include <algorithm>

namespace fleetpact {

StepsTo::StepsTo(const Graph& graph, Vertex goal, const std::vector<Vertex>& walls) : goal_(goal) {
  if (graph.grid() != nullptr) {
    on_grid_.emplace(*graph.grid(), goal, walls);
    return;
  }
  steps_.assign(graph.size(), kUnreachable);
  std::vector<Graph::Index> open;
  const auto reach = [&](Graph::Index index, int steps) {
    if (steps_[index] != kUnreachable || std::ranges::count(walls, graph.vertex(index)) > 0) return;
    steps_[index] = steps;
    open.push_back(index);
  };
  reach(static_cast<Graph::Index>(graph.index(goal)), 0);
  for (std::size_t done = 0; done < open.size();) {
    for (const Graph::Edge& edge : graph.entering(open[done++])) reach(edge.from, steps_[edge.to] + 1);
  }
}

}  // namespace fleetpact
