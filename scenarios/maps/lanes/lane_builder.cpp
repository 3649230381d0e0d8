#include "scenarios/maps/lanes/lane_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"

namespace fleetpact {
namespace {

void check_site_name(const Node& place, std::string_view what, const std::string& name) {
  const std::optional<std::u32string> codes = code_points(name);
  if (!codes || codes->empty() || codes->size() > limits::kSiteNameCharacters ||
      std::ranges::any_of(*codes, is_control)) {
    place.fail(fmt::format("{} cannot name a {}; use 1 to {} characters of UTF-8, and no control characters",
                           in_quotes(name), what, limits::kSiteNameCharacters));
  }
}

void check_site_count(const Node& place, std::string_view what, std::size_t count, std::size_t most) {
  if (count > most) place.fail(fmt::format("the map has more than the limit of {} {}", most, what));
}

/// Adding zero turns -0 into 0, so that equal places have equal bits.
Point checked_position(const Node& place, Point p) {
  if (std::abs(p.x) <= limits::kMagnitude && std::abs(p.y) <= limits::kMagnitude) return p + Point{};
  place.fail(fmt::format("a position is not within {} m of the origin; check the scale", limits::kMagnitude));
}

}  // namespace

LaneBuilder::Index LaneBuilder::add_node(const Node& place, const std::string& name, Point at) {
  check_site_name(place, "node", name);
  check_site_count(place, "nodes", nodes_.size() + 1, limits::kLaneNodes);
  if (!nodes_.emplace(name, static_cast<Index>(nodes_.size())).second)
    place.fail(fmt::format("two nodes are named {}; rename one", in_quotes(name)));
  return drawing_.add_node(name, checked_position(place, at));
}

std::optional<LaneBuilder::Index> LaneBuilder::find(std::string_view name) const {
  const auto found = nodes_.find(name);
  return found == nodes_.end() ? std::nullopt : std::optional(found->second);
}

LaneBuilder::Index LaneBuilder::node(const Node& place, std::string_view name) const {
  if (const std::optional<Index> found = find(name)) return *found;
  std::vector<std::string_view> names;
  for (const LaneMap::Node& node : drawing_.nodes) names.emplace_back(node.name);
  const std::optional<std::string_view> near = near_word(name, names);
  place.fail(fmt::format("there is no node {}{}", in_quotes(name),
                         near ? fmt::format("; did you mean {}?", in_quotes(*near)) : ""));
}

bool LaneBuilder::orient(Way& way) const {
  constexpr double kNear = 0.1;
  std::vector<Point>& points = way.points;
  const auto misfit = [&](Point first, Point last) {
    return std::max(distance(first, position(way.from)), distance(last, position(way.to)));
  };
  const double forwards = misfit(points.front(), points.back());
  const double backwards = misfit(points.back(), points.front());
  if (std::min(forwards, backwards) > kNear) return false;
  if (backwards < forwards) std::ranges::reverse(points);
  points.front() = position(way.from);
  points.back() = position(way.to);
  return true;
}

void LaneBuilder::add_lane(const Node& place, Way way) {
  if (way.from == way.to) {
    place.fail(fmt::format("a lane leads from {} to itself; put another node on it",
                           in_quotes(drawing_.nodes[way.from].name)));
  }
  if (!way.name.empty()) check_site_name(place, "lane", way.name);
  if (way.speed && (*way.speed < limits::kLowestSpeedLimit || *way.speed > limits::kMagnitude)) {
    place.fail(fmt::format("a speed limit must be from {} to {} m/s, and this is {}",
                           limits::kLowestSpeedLimit, limits::kMagnitude, *way.speed));
  }
  // Files round their numbers, so a curve's own ends are only near its nodes.
  constexpr double kSamePoint = 1e-3;
  std::vector<Point> points{position(way.from)};
  for (const Point p : way.points) {
    if (distance(checked_position(place, p), points.back()) > kSamePoint) points.push_back(p + Point{});
  }
  while (points.size() > 1 && distance(points.back(), position(way.to)) <= kSamePoint) points.pop_back();
  points.push_back(position(way.to));
  add_one_way({way.from, way.to, points, way.speed, way.name});
  if (way.two_way) add_one_way({way.to, way.from, {points.rbegin(), points.rend()}, way.speed, way.name});
  check_site_count(place, "lanes", drawing_.lanes.size(), limits::kLanes);
  check_site_count(place, "points on its lanes", points_, limits::kLanePoints);
  check_site_count(place, "lanes between two nodes", lanes_[{way.from, way.to}].size(),
                   limits::kParallelLanes);
}

void LaneBuilder::add_one_way(LaneMap::Lane lane) {
  std::vector<Index>& parallel = lanes_[{lane.from, lane.to}];
  const auto is_the_same = [&](Index other) {
    return drawing_.lanes[other].points == lane.points && drawing_.lanes[other].speed == lane.speed;
  };
  if (std::ranges::any_of(parallel, is_the_same)) return;
  parallel.push_back(static_cast<Index>(drawing_.lanes.size()));
  points_ += lane.points.size();
  drawing_.lanes.push_back(std::move(lane));
}

void LaneBuilder::add_station(const Node& place, LaneMap::Station station) {
  check_site_name(place, "station", station.name);
  check_site_count(place, "stations", stations_.size() + 1, limits::kStations);
  if (!stations_.insert(station.name).second)
    place.fail(fmt::format("two stations are named {}; rename one", in_quotes(station.name)));
  drawing_.stations.push_back(std::move(station));
}

void LaneBuilder::add_zone(const Node& place, LaneMap::Zone zone) {
  check_site_name(place, "zone", zone.name);
  if (!zones_.insert(zone.name).second)
    place.fail(fmt::format("two zones are named {}; rename one", in_quotes(zone.name)));
  if (zone.nodes.empty()) place.fail(fmt::format("the zone {} has no nodes", in_quotes(zone.name)));
  std::ranges::sort(zone.nodes);
  zone.nodes.erase(std::ranges::unique(zone.nodes).begin(), zone.nodes.end());
  for (const Index node : zone.nodes)
    check_site_count(place, "zones over one node", ++zones_of_node_[node], limits::kZonesOverNode);
  drawing_.zones.push_back(std::move(zone));
}

LaneMap::Drawing LaneBuilder::finish(const Node& place) && {
  if (drawing_.nodes.empty()) place.fail("the map has no nodes");
  return std::move(drawing_);
}

}  // namespace fleetpact
