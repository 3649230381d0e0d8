#include "geometry/graph/lane_map.hpp"

#include <algorithm>
#include <cassert>
#include <set>
#include <utility>

namespace fleetpact {

LaneMap::Index LaneMap::Drawing::add_node(std::string name, Point at) {
  nodes.push_back({std::move(name), at});
  return static_cast<Index>(nodes.size() - 1);
}

void LaneMap::Drawing::join(Index from, Index to, bool two_way, std::optional<double> speed,
                            std::span<const Point> bends, const std::string& name) {
  std::vector<Point> points{nodes[from].at};
  points.insert(points.end(), bends.begin(), bends.end());
  points.push_back(nodes[to].at);
  lanes.push_back({from, to, points, speed, name});
  if (two_way) lanes.push_back({to, from, {points.rbegin(), points.rend()}, speed, name});
}

bool LaneMap::Drawing::is_valid() const {
  const auto is_node = [this](Index node) { return node < nodes.size(); };
  const auto is_finite = [](Point p) { return std::isfinite(norm(p)); };
  const auto is_lane = [&](const Lane& lane) {
    return is_node(lane.from) && is_node(lane.to) && lane.from != lane.to && lane.points.size() >= 2 &&
           lane.points.front() == nodes[lane.from].at && lane.points.back() == nodes[lane.to].at &&
           std::ranges::all_of(lane.points, is_finite) && lane.speed.value_or(1) > 0;
  };
  const auto is_station = [&](const Station& station) {
    return is_node(station.node) && station.kind <= Station::Kind::charge;
  };
  const auto is_zone = [&](const Zone& zone) {
    return !zone.nodes.empty() && std::ranges::all_of(zone.nodes, is_node);
  };
  std::set<std::string_view> names;
  const auto is_new = [&](const Node& node) { return is_finite(node.at) && names.insert(node.name).second; };
  return !nodes.empty() && std::ranges::all_of(nodes, is_new) && std::ranges::all_of(lanes, is_lane) &&
         std::ranges::all_of(stations, is_station) && std::ranges::all_of(zones, is_zone);
}

LaneMap::LaneMap(Drawing drawing)
    : drawing_(std::move(drawing)), leaving_(nodes().size()), entering_(nodes().size()) {
  assert(drawing_.is_valid());
  std::vector<Box> places;
  for (const Node& node : nodes()) {
    by_name_.emplace(node.name, static_cast<Index>(places.size()));
    bounds_.add(places.emplace_back(Box::around(node.at, 0)));
  }
  node_tree_ = BoxTree(places);
  index_lanes();
  index_zones();
}

void LaneMap::index_lanes() {
  std::vector<Segment> segments;
  for (Index index = 0; index < lanes().size(); ++index) {
    const Lane& lane = lanes()[index];
    leaving_[lane.from].push_back(index);
    entering_[lane.to].push_back(index);
    has_limits_ = has_limits_ || lane.speed;
    bounds_.add(Box::of(lane.points));
    double& length = lengths_.emplace_back();
    for (Index piece = 0; piece + 1 < lane.points.size(); ++piece) {
      const Segment& segment =
          segments.emplace_back(segment_of(pieces_.emplace_back(Piece{index, piece, length})));
      length += distance(segment.from, segment.to);
    }
  }
  piece_tree_ = BoxTree(segments);
}

void LaneMap::index_zones() {
  for (const Zone& zone : zones()) {
    const std::set<Index> members(zone.nodes.begin(), zone.nodes.end());
    std::vector<Segment>& segments = zone_segments_.emplace_back();
    for (const Index node : members) {
      segments.push_back({nodes()[node].at, nodes()[node].at});
      for (const Index index : leaving(node)) {
        const Lane& lane = lanes()[index];
        for (std::size_t at = 1; members.contains(lane.to) && at < lane.points.size(); ++at)
          segments.push_back({lane.points[at - 1], lane.points[at]});
      }
    }
    Box& box = zone_bounds_.emplace_back();
    for (const Segment& segment : segments) box.add(segment.to);
  }
  zone_tree_ = BoxTree(zone_bounds_);
}

Segment LaneMap::segment_of(const Piece& piece) const {
  const std::vector<Point>& points = lanes()[piece.lane].points;
  return {points[piece.index], points[piece.index + 1]};
}

std::optional<LaneMap::Index> LaneMap::node_named(std::string_view name) const {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? std::nullopt : std::optional(found->second);
}

LaneMap::Index LaneMap::nearest_node(Point p) const {
  const auto rank = [&](Index node) { return std::pair(distance(p, nodes()[node].at), node); };
  Index best = node_tree_.nearest(p);
  for (const Index node : node_tree_.meeting(Box::around(p, rank(best).first + kLaneTolerance))) {
    if (rank(node) < rank(best)) best = node;
  }
  return best;
}

std::vector<LaneMap::Spot> LaneMap::spots_near(Point p, double reach) const {
  std::vector<Index> near = piece_tree_.meeting(Box::around(p, reach));
  std::ranges::sort(near);
  std::vector<Spot> spots;
  for (const Index index : near) {
    const Piece& piece = pieces_[index];
    const Segment segment = segment_of(piece);
    const Point nearest = segment.nearest(p);
    if (const double off = distance(p, nearest); off <= reach)
      spots.push_back({piece.lane, piece.index, segment, piece.start + distance(segment.from, nearest), off});
  }
  return spots;
}

/// That of the lane which fits best. Where lanes lie on each other, a body may count as on the faster one.
double LaneMap::speed_limit_at(Point p, Point direction) const {
  constexpr double kTie = 1e-9;
  double least_misfit = kInfinity;
  double limit = kInfinity;
  for (const Spot& spot : spots_near(p)) {
    const double alignment = dot(direction, unit(spot.segment.to - spot.segment.from));
    const double misfit = spot.off + (kLaneTolerance * (1 - alignment));
    if (alignment <= 0 || misfit > least_misfit + kTie) continue;
    const double speed = lanes()[spot.lane].speed.value_or(kInfinity);
    limit = misfit < least_misfit - kTie ? speed : std::max(limit, speed);
    least_misfit = std::min(least_misfit, misfit);
  }
  return limit;
}

std::vector<SpeedLimit> LaneMap::speed_limits(const Path& path) const {
  std::vector<SpeedLimit> limits;
  for (std::size_t at = 0; has_limits_ && at + 1 < path.poses().size(); ++at) {
    const Segment stretch{path.poses()[at].position, path.poses()[at + 1].position};
    if (stretch.from == stretch.to) continue;
    // The limit can change only where a piece of a lane ends.
    std::set<double> shares{0, 1};
    Box box = Box::around(stretch.from, kLaneTolerance);
    box.add(Box::around(stretch.to, kLaneTolerance));
    for (const Index index : piece_tree_.meeting(box)) {
      const Segment segment = segment_of(pieces_[index]);
      for (const Point end : {segment.from, segment.to}) {
        if (distance(end, stretch) <= kLaneTolerance) shares.insert(stretch.share_nearest(end));
      }
    }
    const auto arc = [&](double share) { return std::lerp(path.arcs()[at], path.arcs()[at + 1], share); };
    for (auto from = shares.begin(), to = std::next(from); to != shares.end(); from = to++) {
      const double speed = speed_limit_at(between(stretch.from, stretch.to, (*from + *to) / 2),
                                          unit(stretch.to - stretch.from));
      if (speed == kInfinity) continue;
      if (limits.empty() || limits.back().speed != speed || limits.back().to != arc(*from))
        limits.push_back({arc(*from), 0, speed});
      limits.back().to = arc(*to);
    }
  }
  return limits;
}

double LaneMap::distance_to_zone(Index zone, Point p) const {
  double least = kInfinity;
  for (const Segment& segment : zone_segments_[zone]) least = std::min(least, distance(p, segment));
  return least;
}

std::vector<LaneMap::Index> LaneMap::zones_near(Point p, double reach) const {
  if (zones().empty()) return {};
  std::vector<Index> near = zone_tree_.meeting(Box::around(p, reach));
  std::erase_if(near, [&](Index zone) { return distance_to_zone(zone, p) > reach; });
  std::ranges::sort(near);
  return near;
}

}  // namespace fleetpact
