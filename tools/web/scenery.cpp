#include "tools/web/scenery.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "geometry/graph/lane_map.hpp"
#include "geometry/plane/floor_plan.hpp"
#include "geometry/plane/rectangle.hpp"

namespace fleetpact {
namespace {

/// Anticlockwise, so that polygons of one path that overlap add up and do not cancel.
std::string polygon_path(Polygon polygon) {
  if (signed_area(polygon) < 0) std::ranges::reverse(polygon);
  return polyline_path(polygon) + 'Z';
}

/// Covers the free cells with rectangles: runs along a row, each grown over the rows that repeat it.
Scenery of_raster(const Raster& raster) {
  const Grid& grid = *raster.cells;
  const auto corners = [&](Cell low, Cell high) {
    Polygon polygon = rectangle(centre_of(low), centre_of(high));
    for (Point& corner : polygon) corner = to_world(raster.origin, raster.resolution * corner);
    return polygon;
  };
  Scenery scenery;
  using Run = std::pair<int, int>;
  std::map<Run, int> first_rows;
  for (int y = 0; y <= grid.height(); ++y) {
    std::map<Run, int> here;
    for (int x = 0; x < grid.width(); ++x) {
      const int left = x;
      while (grid.is_free({x, y})) ++x;
      if (x == left) continue;
      const auto above = first_rows.extract({left, x});
      here[{left, x}] = above ? above.mapped() : y;
    }
    for (const auto& [run, top] : first_rows) {
      const Polygon patch = corners({run.first, top}, {run.second, y});
      scenery.floor += polygon_path(patch);
      scenery.bounds.add(Box::of(patch));
    }
    first_rows = std::move(here);
  }
  if (scenery.floor.empty()) scenery.bounds = Box::of(corners({0, 0}, {grid.width(), grid.height()}));
  return scenery;
}

Scenery of_outlines(const Outlines& outlines) {
  Scenery scenery{Box::of(outlines.boundary), false, polygon_path(outlines.boundary), {}};
  for (const Polygon& obstacle : outlines.obstacles) scenery.obstacles += polygon_path(obstacle);
  return scenery;
}

}  // namespace

Scenery Scenery::of(const Map& map) {
  if (map.grid) return of_raster({.cells = map.grid});
  if (is_open_plan(map)) {
    const Box lanes = map.lanes->bounds();
    const Box view = lanes.grown(2 + (norm(lanes.size()) / 30));
    return {view, true, polygon_path(rectangle(view.low, view.high)), {}};
  }
  const auto* raster = std::get_if<Raster>(&map.plane->source());
  Scenery scenery =
      raster != nullptr ? of_raster(*raster) : of_outlines(std::get<Outlines>(map.plane->source()));
  scenery.y_up = true;
  return scenery;
}

double drawn_reach(const Body& body, const Map& map) {
  constexpr double kRadiusInCell = 0.38;
  return map.plane ? body.reach() : kRadiusInCell;
}

std::string outline_of(const Body& body, const Map& map) {
  if (map.plane && body.footprint) return polygon_path(body.footprint->outline());
  return fmt::format("M{0} 0A{0} {0} 0 1 1 -{0} 0A{0} {0} 0 1 1 {0} 0Z",
                     short_number(drawn_reach(body, map)));
}

std::string short_number(double number) {
  // Adding 0 makes -0 into 0.
  return std::isfinite(number * 1000) ? fmt::format("{}", (std::round(number * 1000) / 1000) + 0.0) : "0";
}

std::string polyline_path(std::span<const Point> points) {
  std::string path;
  for (const Point point : points)
    path += fmt::format("{}{} {}", path.empty() ? 'M' : 'L', short_number(point.x), short_number(point.y));
  return path;
}

std::string arrow_head_path(Point tip, Point back) {
  return polyline_path(
      std::array{tip + back + (0.5 * left_of(back)), tip, tip + back - (0.5 * left_of(back))});
}

}  // namespace fleetpact
