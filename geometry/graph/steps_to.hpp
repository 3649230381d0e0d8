#pragma once

#include <optional>
#include <vector>

#include "geometry/graph/graph.hpp"
#include "geometry/grid/distance_field.hpp"

namespace fleetpact {

/// The edges from any vertex of a graph to one goal.
class StepsTo {
 public:
  /// No way leads over `walls`.
  StepsTo(const Graph& graph, Vertex goal, const std::vector<Vertex>& walls = {});

  Vertex goal() const { return goal_; }
  /// kUnreachable for a vertex that is cut off.
  int operator()(Vertex vertex) const {
    return on_grid_ ? (*on_grid_)(vertex) : steps_[static_cast<std::size_t>(vertex.x)];
  }

 private:
  Vertex goal_;
  std::optional<DistanceField> on_grid_;  ///< It searches only as far as it is asked.
  std::vector<int> steps_;
};

}  // namespace fleetpact
