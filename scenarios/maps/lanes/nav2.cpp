#include "scenarios/maps/lanes/nav2.hpp"

#include <algorithm>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/maps/lanes/lane_builder.hpp"

namespace fleetpact {
namespace {

/// Editors write the id 7 as 7, 7.0 or "7".
std::string nav2_id(const Field& id) {
  constexpr double kExact = 1e15;
  const std::optional<double> number = parse_number<double>(id.text());
  const bool is_whole = number && std::abs(*number) < kExact && *number == std::floor(*number);
  return is_whole ? std::to_string(static_cast<std::int64_t>(*number)) : id.text();
}

/// Those of a Point, a LineString or a MultiLineString alike, since files confuse the last two.
void gather_positions(const Field& coordinates, std::vector<Point>& points) {
  const std::vector<Field> items = coordinates.items();
  if (!items.empty() && items.front().node().is_scalar()) {
    points.push_back(coordinates.pose().position);  // A third number is a height.
    return;
  }
  for (const Field& item : items) gather_positions(item, points);
}

std::vector<Point> positions_of(const Field& feature) {
  std::vector<Point> points;
  const std::optional<Field> geometry = feature.find("geometry");
  if (const auto coordinates = geometry ? geometry->find("coordinates") : std::nullopt)
    gather_positions(*coordinates, points);
  return points;
}

void read_nav2_edge(const Field& feature, LaneBuilder& site, LaneNotes& notes) {
  const Field properties = feature.require("properties");
  const auto end = [&](std::string_view key) {
    const Field id = properties.require(key);
    return site.node(id.node(), nav2_id(id));
  };
  LaneBuilder::Way way{.from = end("startid"), .to = end("endid"), .points = positions_of(feature)};
  if (const auto id = properties.find("id")) way.name = nav2_id(*id);
  if (way.from == way.to) return notes.changed("left out, as it leads from a node to itself", way.name);
  if (way.points.size() <= 2) way.points.clear();
  if (!way.points.empty() && !site.orient(way)) {
    way.points.clear();
    notes.changed("made straight, as its line does not join its nodes", way.name);
  }
  if (const auto metadata = properties.find("metadata")) {
    // 0 is Nav2's word for no limit.
    if (const auto limit = metadata->find("abs_speed_limit");
        limit && limit->number(0, limits::kMagnitude) > 0)
      way.speed = limit->positive();
    if (metadata->find("speed_limit")) notes.unused("speed limits in per cent");
  }
  if (properties.find("cost")) notes.unused("costs of edges");
  site.add_lane(feature.node(), std::move(way));
}

}  // namespace

LaneFile read_nav2_graph(const Field& top) {
  LaneBuilder site;
  LaneNotes notes;
  std::vector<Field> edges;
  for (const Field& feature : top.require("features").items()) {
    const Field properties = feature.require("properties");
    if (properties.find("operations")) notes.unused("operations");
    if (properties.find("startid") || properties.find("endid")) {
      edges.push_back(feature);
    } else if (const std::vector<Point> points = positions_of(feature); points.size() == 1) {
      site.add_node(feature.node(), nav2_id(properties.require("id")), points.front());
    } else {
      notes.unused("features that are no point, and have no startid and endid");
    }
  }
  for (const Field& edge : edges) read_nav2_edge(edge, site, notes);
  return {std::move(site).finish(top.node()), notes.lines()};
}

}  // namespace fleetpact
