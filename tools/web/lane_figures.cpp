#include "tools/web/lane_figures.hpp"

#include <algorithm>
#include <numbers>
#include <set>
#include <utility>

#include "geometry/graph/head_on.hpp"
#include "geometry/plane/outline.hpp"

namespace fleetpact {
namespace {

/// A band along a polyline, with round ends.
Polygon band_along(std::vector<Point> line) {
  constexpr double kHalfWidth = 0.35;
  constexpr int kSteps = 6;
  Polygon band;
  for (int side = 0; side < 2; ++side) {
    for (std::size_t at = 1; at + 1 < line.size(); ++at)
      band.push_back(line[at] - (kHalfWidth * left_of(unit(line[at + 1] - line[at - 1]))));
    const Point last = line.back() - line.end()[-2];
    // A band round one point has the same heading at both ends.
    const double right =
        (last == Point{} ? side * std::numbers::pi : heading_of(last)) - (std::numbers::pi / 2);
    for (int step = 0; step <= kSteps; ++step)
      band.push_back(line.back() + (kHalfWidth * direction_of(right + (std::numbers::pi * step / kSteps))));
    std::ranges::reverse(line);
  }
  return band;
}

void sketch_zone(const LaneMap& lanes, const LaneMap::Zone& zone, Sketch& sketch) {
  std::string label = zone.name;
  const std::set<LaneMap::Index> members(zone.nodes.begin(), zone.nodes.end());
  std::set<LaneMap::Index> bare = members;
  for (const LaneMap::Index node : members) {
    for (const LaneMap::Index index : lanes.leaving(node)) {
      const LaneMap::Lane& lane = lanes.lanes()[index];
      if (!members.contains(lane.to) || way_back(lanes, index).value_or(index) < index) continue;
      sketch.draw(Figure::Kind::polygon, "zones", band_along(lane.points), std::exchange(label, ""));
      bare.erase(lane.from);
      bare.erase(lane.to);
    }
  }
  for (const LaneMap::Index node : bare) {
    const Point at = lanes.nodes()[node].at;
    sketch.draw(Figure::Kind::polygon, "zones", band_along({at, at}), std::exchange(label, ""));
  }
}

}  // namespace

void sketch_lanes(const LaneMap& lanes, Sketch& sketch) {
  for (const LaneMap::Zone& zone : lanes.zones()) sketch_zone(lanes, zone, sketch);
  for (LaneMap::Index index = 0; index < lanes.lanes().size(); ++index) {
    const LaneMap::Lane& lane = lanes.lanes()[index];
    if (const std::optional<LaneMap::Index> back = way_back(lanes, index)) {
      if (index < *back) sketch.draw(Figure::Kind::line, "lanes", lane.points);
      continue;
    }
    // Off the middle, where lanes often cross.
    constexpr double kArrowAt = 0.6;
    const Path path = Path::through(Shape::disc(0), {lane.points.front()}, lane.points);
    sketch.draw(Figure::Kind::arrow, "lanes", line_of(path.slice(0, kArrowAt * path.length())));
    sketch.draw(Figure::Kind::line, "lanes", line_of(path.slice(kArrowAt * path.length(), path.length())));
  }
}

}  // namespace fleetpact
