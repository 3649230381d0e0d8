#include "geometry/graph/lane_reach.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "geometry/graph/strong_parts.hpp"
#include "geometry/plane/floor_plan.hpp"

namespace fleetpact {

std::vector<LaneMap::Spot> spots_under(const LaneMap& lanes, Point place) {
  constexpr double kAsNear = 1e-7;
  std::vector<LaneMap::Spot> spots = lanes.spots_near(place);
  if (spots.empty()) return spots;
  const double least = std::ranges::min(spots, {}, &LaneMap::Spot::off).off;
  std::erase_if(spots, [&](const LaneMap::Spot& spot) { return spot.off > least + kAsNear; });
  return spots;
}

std::optional<LaneMap::Index> node_near(const LaneMap& lanes, Point place, double tolerance) {
  const LaneMap::Index node = lanes.nearest_node(place);
  return distance(lanes.nodes()[node].at, place) <= tolerance ? std::optional(node) : std::nullopt;
}

Pose pose_on(const LaneMap& lanes, LaneMap::Index node) {
  const Point at = lanes.nodes()[node].at;
  if (!lanes.leaving(node).empty())
    return {at, heading_of(lanes.lanes()[lanes.leaving(node).front()].points[1] - at)};
  if (lanes.entering(node).empty()) return {at};
  return {at, heading_of(at - lanes.lanes()[lanes.entering(node).front()].points.end()[-2])};
}

std::vector<bool> lanes_wide_enough(const Map& map, double radius) {
  const bool has_walls = !is_open_plan(map);
  const Shape disc = Shape::disc(radius);
  std::vector<bool> open;
  for (const LaneMap::Lane& lane : map.lanes->lanes()) {
    bool fits = true;
    for (std::size_t at = 1; has_walls && fits && at < lane.points.size(); ++at)
      fits = map.plane->fits({disc, {lane.points[at - 1]}, {lane.points[at]}}, -kTouchDepth);
    open.push_back(fits);
  }
  return open;
}

std::vector<std::vector<LaneMap::Index>> main_parts(const LaneMap& lanes, const std::vector<bool>& open) {
  std::vector<partition::Edge> edges;
  for (std::size_t lane = 0; lane < open.size(); ++lane) {
    if (open[lane]) edges.emplace_back(lanes.lanes()[lane].from, lanes.lanes()[lane].to);
  }
  std::ranges::sort(edges);
  std::vector<std::vector<LaneMap::Index>> parts;
  LaneMap::Index node = 0;
  for (const std::optional<std::uint32_t> part : partition::strong_parts(lanes.nodes().size(), edges)) {
    if (part == parts.size()) parts.emplace_back();
    if (part) parts[*part].push_back(node);
    ++node;
  }
  std::ranges::stable_sort(parts, std::greater{}, [](const auto& part) { return part.size(); });
  return parts;
}

LaneField::LaneField(const LaneMap& lanes, Point goal, double top_speed, std::vector<bool> open)
    : lanes_(lanes),
      goal_(goal),
      top_speed_(top_speed),
      open_(std::move(open)),
      ends_(spots_under(lanes, goal)),
      seconds_(lanes.nodes().size(), kInfinity) {
  using Entry = std::pair<double, LaneMap::Index>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  const auto reach = [&](LaneMap::Index node, double seconds) {
    if (seconds < seconds_[node]) queue.emplace(seconds_[node] = seconds, node);
  };
  if (const auto node = node_near(lanes, goal, 0)) reach(*node, 0);
  for (const LaneMap::Spot& end : ends_) {
    if (is_open(end.lane)) reach(lanes.lanes()[end.lane].from, seconds_along(end.lane, end.along));
  }
  while (!queue.empty()) {
    const auto [seconds, node] = queue.top();
    queue.pop();
    if (seconds > seconds_[node]) continue;
    for (const LaneMap::Index lane : lanes.entering(node)) {
      if (is_open(lane)) reach(lanes.lanes()[lane].from, seconds + lanes.seconds(lane, top_speed));
    }
  }
}

double LaneField::seconds_along(LaneMap::Index lane, double metres) const {
  return metres / std::min(top_speed_, lanes_.lanes()[lane].speed.value_or(top_speed_));
}

double LaneField::seconds_from(Point place) const {
  double least = place == goal_ ? 0 : kInfinity;
  for (const LaneMap::Spot& spot : spots_under(lanes_, place)) {
    if (!is_open(spot.lane)) continue;
    const double to_its_end = seconds_along(spot.lane, std::max(0.0, lanes_.length(spot.lane) - spot.along));
    least = std::min(least, to_its_end + seconds_[lanes_.lanes()[spot.lane].to]);
    for (const LaneMap::Spot& end : ends_) {
      if (end.lane == spot.lane && end.along >= spot.along)
        least = std::min(least, seconds_along(spot.lane, end.along - spot.along));
    }
  }
  return least;
}

}  // namespace fleetpact
