#include "geometry/graph/head_on.hpp"

#include <algorithm>
#include <vector>

namespace fleetpact {
namespace {

/// Points at most `step` apart along one-way lanes, at which another one comes the other way within `width`.
std::vector<Box> opposed_points(const LaneMap& lanes, double width, double step) {
  // Lanes that cross more steeply soon part again.
  constexpr double kOpposed = -0.7;
  std::vector<bool> is_one_way;
  for (LaneMap::Index lane = 0; lane < lanes.lanes().size(); ++lane)
    is_one_way.push_back(!way_back(lanes, lane));
  std::vector<Box> found;
  for (LaneMap::Index lane = 0; lane < lanes.lanes().size(); ++lane) {
    if (!is_one_way[lane]) continue;
    const std::vector<Point>& points = lanes.lanes()[lane].points;
    const Path path = Path::through(Shape::disc(width), {points.front()}, points);
    for (int steps = 0; steps * step < path.length(); ++steps) {
      const Pose pose = path.pose_at(std::min((steps + 0.5) * step, path.length()));
      const auto is_opposed = [&](const LaneMap::Spot& spot) {
        return is_one_way[spot.lane] &&
               dot(direction_of(pose.heading), unit(spot.segment.to - spot.segment.from)) < kOpposed;
      };
      if (std::ranges::any_of(lanes.spots_near(pose.position, width), is_opposed))
        found.push_back(Box::around(pose.position, step / 2));
    }
  }
  return found;
}

}  // namespace

std::optional<LaneMap::Index> way_back(const LaneMap& lanes, LaneMap::Index lane) {
  const std::vector<Point>& points = lanes.lanes()[lane].points;
  for (const LaneMap::Index other : lanes.leaving(lanes.lanes()[lane].to)) {
    const std::vector<Point>& back = lanes.lanes()[other].points;
    if (std::equal(back.rbegin(), back.rend(), points.begin(), points.end())) return other;
  }
  return std::nullopt;
}

std::optional<Box> longest_head_on_stretch(const LaneMap& lanes, double reach) {
  constexpr double kMostPoints = 100'000;
  const double width = 2.1 * reach;
  double length = 0;
  for (LaneMap::Index lane = 0; lane < lanes.lanes().size(); ++lane) length += lanes.length(lane);
  const double step = std::max(width, length / kMostPoints);
  const std::vector<Box> points = opposed_points(lanes, width, step);
  const BoxTree tree(points);
  std::vector<bool> seen(points.size());
  std::optional<Box> longest;
  for (std::uint32_t first = 0; first < points.size(); ++first) {
    if (seen[first]) continue;
    Box stretch;
    for (std::vector<std::uint32_t> due{first}; !due.empty();) {
      const Box point = points[due.back()];
      due.pop_back();
      stretch.add(point);
      for (const std::uint32_t next : tree.meeting(point.grown(step))) {
        if (!seen[next]) due.push_back(next);
        seen[next] = true;
      }
    }
    if (!longest || norm(stretch.size()) > norm(longest->size())) longest = stretch;
  }
  return longest;
}

}  // namespace fleetpact
