#include "tools/web/lane_figures.hpp"

#include <algorithm>
#include <numbers>

#include "geometry/plane/outline.hpp"

namespace fleetpact {
namespace {

/// A band round a segment, with round ends.
Polygon band_round(const Segment& core) {
  constexpr double kHalfWidth = 0.35;
  constexpr int kSteps = 6;
  const double heading = heading_of(core.to - core.from) - (std::numbers::pi / 2);
  Polygon band;
  for (int end = 0; end < 2; ++end) {
    for (int step = 0; step <= kSteps; ++step) {
      const double turn = std::numbers::pi * (end + (static_cast<double>(step) / kSteps));
      band.push_back((end == 0 ? core.to : core.from) + (kHalfWidth * direction_of(heading + turn)));
    }
  }
  return band;
}

std::optional<LaneMap::Index> way_back(const LaneMap& lanes, const LaneMap::Lane& lane) {
  for (const LaneMap::Index index : lanes.leaving(lane.to)) {
    const std::vector<Point>& points = lanes.lanes()[index].points;
    if (std::equal(points.rbegin(), points.rend(), lane.points.begin(), lane.points.end())) return index;
  }
  return std::nullopt;
}

}  // namespace

void sketch_lanes(const LaneMap& lanes, Sketch& sketch) {
  for (LaneMap::Index zone = 0; zone < lanes.zones().size(); ++zone) {
    std::string label = lanes.zones()[zone].name;
    for (const Segment& core : lanes.zone_segments(zone))
      sketch.draw(Figure::Kind::polygon, "zones", band_round(core), std::exchange(label, ""));
  }
  for (LaneMap::Index index = 0; index < lanes.lanes().size(); ++index) {
    const LaneMap::Lane& lane = lanes.lanes()[index];
    if (const std::optional<LaneMap::Index> back = way_back(lanes, lane)) {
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
