#include "scenarios/maps/lanes/inline_lanes.hpp"

#include <utility>

#include "scenarios/maps/lanes/lane_builder.hpp"
#include "scenarios/maps/lanes/lane_file.hpp"

namespace fleetpact {
namespace {

/// `{name: value}`, or `[{id: name, <key>: value}]`, which can tell names apart by their letter case.
std::vector<std::pair<std::string, Field>> named_values(const Field& field, std::string_view key) {
  std::vector<std::pair<std::string, Field>> values;
  if (field.node().kind == Node::Kind::table) return field.entries();
  for (const Field& item : field.items()) {
    item.allow_keys({"id", key});
    values.emplace_back(item.require("id").text(), item.require(key));
  }
  return values;
}

LaneBuilder::Index node_in(const LaneBuilder& site, const Field& name) {
  return site.node(name.node(), name.text());
}

void read_inline_lane(const Field& lane, LaneBuilder& site) {
  lane.allow_keys({"from", "to", "two_way", "speed", "points", "id"});
  LaneBuilder::Way way{node_in(site, lane.require("from")), node_in(site, lane.require("to"))};
  if (const auto two_way = lane.find("two_way")) way.two_way = two_way->truth();
  if (const auto speed = lane.find("speed")) way.speed = speed->positive();
  if (const auto id = lane.find("id")) way.name = id->text();
  for (const Field& point : items_under(lane, "points")) way.points.push_back(point.point());
  site.add_lane(lane.node(), std::move(way));
}

Node position_node(Point p) {
  return {.kind = Node::Kind::list, .children = {Node::of_number(p.x), Node::of_number(p.y)}};
}

Node& add_named(Node& list, const std::string& name) {
  Node& item = list.children.emplace_back(Node::table());
  if (!name.empty()) item.add("id", Node::of_text(name));
  return item;
}

}  // namespace

LaneMap::Drawing read_inline_lanes(const Field& map) {
  LaneBuilder site;
  for (const auto& [name, at] : named_values(map.require("nodes"), "at"))
    site.add_node(at.node(), name, at.point());
  for (const Field& lane : items_under(map, "lanes")) read_inline_lane(lane, site);
  for (const Field& station : items_under(map, "stations")) {
    station.allow_keys({"id", "node", "kind"});
    const std::optional<Field> kind = station.find("kind");
    site.add_station(station.node(),
                     {station.require("id").text(), node_in(site, station.require("node")),
                      static_cast<LaneMap::Station::Kind>(kind ? kind->choice(kLaneStationKinds) : 0)});
  }
  if (const auto zones = map.find("zones")) {
    for (const auto& [name, nodes] : named_values(*zones, "nodes")) {
      LaneMap::Zone zone{name};
      for (const Field& node : nodes.items()) zone.nodes.push_back(node_in(site, node));
      site.add_zone(nodes.node(), std::move(zone));
    }
  }
  return std::move(site).finish(map.node());
}

Node write_inline_lanes(const LaneMap::Drawing& drawing) {
  const auto name_of = [&](LaneMap::Index node) { return Node::of_text(drawing.nodes[node].name); };
  Node map = Node::table();
  Node& nodes = map.add("nodes", Node::list());
  for (const LaneMap::Node& node : drawing.nodes)
    add_named(nodes, node.name).add("at", position_node(node.at));
  Node& lanes = map.add("lanes", Node::list());
  for (const LaneMap::Lane& lane : drawing.lanes) {
    Node& item = add_named(lanes, lane.name);
    item.add("from", name_of(lane.from));
    item.add("to", name_of(lane.to));
    item.add("speed", lane.speed ? Node::of_number(*lane.speed) : Node{});
    Node& points = item.add("points", Node::list());
    for (const Point p : lane.points) points.children.push_back(position_node(p));
  }
  Node& stations = map.add("stations", Node::list());
  for (const LaneMap::Station& station : drawing.stations) {
    Node& item = add_named(stations, station.name);
    item.add("node", name_of(station.node));
    item.add("kind",
             Node::of_text(std::string(kLaneStationKinds.at(static_cast<std::size_t>(station.kind)))));
  }
  Node& zones = map.add("zones", Node::list());
  for (const LaneMap::Zone& zone : drawing.zones) {
    Node& members = add_named(zones, zone.name).add("nodes", Node::list());
    for (const LaneMap::Index node : zone.nodes) members.children.push_back(name_of(node));
  }
  return map;
}

}  // namespace fleetpact
