#include "geometry/partition/voronoi.hpp"

#include <boost/polygon/voronoi_builder.hpp>
#include <boost/polygon/voronoi_diagram.hpp>

namespace fleetpact::partition {

Voronoi voronoi_of(std::span<const Point> sites) {
  if (sites.empty()) return {};
  // The builder is exact, and so takes whole numbers.
  const Box box = Box::of(sites);
  const double scale = 0x1p29 / std::max({box.size().x, box.size().y, 1e-9});
  boost::polygon::default_voronoi_builder builder;
  for (const Point site : sites) {
    const Point scaled = scale * (site - box.low);
    builder.insert_point(static_cast<int>(std::lround(scaled.x)), static_cast<int>(std::lround(scaled.y)));
  }
  boost::polygon::voronoi_diagram<double> diagram;
  builder.construct(&diagram);

  Voronoi voronoi;
  for (const auto& vertex : diagram.vertices())
    voronoi.vertices.push_back(box.low + (Point{vertex.x(), vertex.y()} / scale));
  const auto place = [&](const auto* vertex) {
    return static_cast<std::uint32_t>(vertex - diagram.vertices().data());
  };
  for (const auto& edge : diagram.edges()) {
    if (edge.is_finite() && edge.vertex0() < edge.vertex1())
      voronoi.edges.push_back(
          {place(edge.vertex0()), place(edge.vertex1()), sites[edge.cell()->source_index()]});
  }
  return voronoi;
}

}  // namespace fleetpact::partition
