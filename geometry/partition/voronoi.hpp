// Boost's Voronoi diagram of points. This keeps its headers out of everybody else's.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/plane/vector.hpp"

namespace fleetpact::partition {

struct Voronoi {
  struct Edge {
    std::uint32_t from = 0;  ///< Places in `vertices`.
    std::uint32_t to = 0;
    Point site;  ///< One of the two that are nearest to all of the edge.
  };

  std::vector<Point> vertices;
  std::vector<Edge> edges;  ///< The finite ones, each once.
};

Voronoi voronoi_of(std::span<const Point> sites);

}  // namespace fleetpact::partition
