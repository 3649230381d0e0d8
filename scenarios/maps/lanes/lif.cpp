#include "scenarios/maps/lanes/lif.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "protocol/core/method.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/maps/lanes/curves.hpp"
#include "scenarios/maps/lanes/lane_builder.hpp"

namespace fleetpact {
namespace {

constexpr std::string_view kOfNode = "vehicletypenodeproperties";
constexpr std::string_view kOfEdge = "vehicletypeedgeproperties";

std::string text_under(const Field& table, std::string_view key) {
  const std::optional<Field> entry = table.find(key);
  return entry ? entry->text() : "";
}

double lif_number(const Field& field) { return field.number(-limits::kMagnitude, limits::kMagnitude); }
Point lif_point(const Field& table) {
  return {lif_number(table.require("x")), lif_number(table.require("y"))};
}

std::vector<Field> choose_layouts(const Field& top, const std::optional<Field>& level, LaneNotes& notes) {
  const std::vector<Field> all = top.require("layouts").items();
  if (all.empty()) top.require("layouts").fail("the list is empty");
  std::vector<Field> chosen;
  if (!level) chosen.push_back(all.front());
  for (const std::string_view key : {"layoutid", "layoutname", "layoutlevelid"}) {
    if (!chosen.empty()) break;
    std::ranges::copy_if(all, std::back_inserter(chosen),
                         [&](const Field& layout) { return text_under(layout, key) == level->text(); });
  }
  std::vector<std::string> names;
  names.reserve(all.size());
  for (const Field& layout : all) names.push_back(text_under(layout, "layoutid"));
  if (chosen.empty())
    level->fail(fmt::format("there is no layout {}; set level to one of {}", in_quotes(level->text()),
                            some_of(names)));
  if (!level && all.size() > 1)
    notes.add(fmt::format("only the first layout is used; set level to any one of {}", some_of(names)));
  return chosen;
}

/// Empty if the layouts name none.
std::string choose_vehicle_type(const std::vector<Field>& layouts, const std::optional<Field>& wanted) {
  std::set<std::string> types;
  for (const Field& layout : layouts) {
    for (const auto& [list, key] : {std::pair("nodes", kOfNode), std::pair("edges", kOfEdge)}) {
      for (const Field& item : items_under(layout, list)) {
        for (const Field& properties : items_under(item, key))
          types.insert(text_under(properties, "vehicletypeid"));
      }
    }
  }
  const std::string list = some_of({types.begin(), types.end()});
  if (wanted && !types.contains(wanted->text())) {
    wanted->fail(
        fmt::format("the layout has nothing for {}; {}", in_quotes(wanted->text()),
                    types.empty() ? "leave out vehicle_type" : "set vehicle_type to one of " + list));
  }
  if (wanted) return wanted->text();
  if (types.size() > 1)
    layouts.front().node().fail("the layout is for several types of vehicle; set vehicle_type to one of " +
                                list);
  return types.empty() ? "" : *types.begin();
}

std::vector<Point> read_trajectory(const Field& trajectory) {
  Nurbs curve;
  if (const auto degree = trajectory.find("degree")) curve.degree = degree->whole(1, Nurbs::kMaxDegree);
  for (const Field& knot : items_under(trajectory, "knotvector")) curve.knots.push_back(lif_number(knot));
  for (const Field& point : trajectory.require("controlpoints").items()) {
    curve.points.push_back(lif_point(point));
    const std::optional<Field> weight = point.find("weight");
    curve.weights.push_back(weight ? weight->positive() : 1);
  }
  if (curve.points.size() > limits::kCorners || !curve.is_valid()) {
    trajectory.fail(
        fmt::format("a curve of degree {} needs from {} to {} control points, and {} more knots "
                    "than those, in rising order",
                    curve.degree, curve.degree + 1, limits::kCorners, curve.degree + 1));
  }
  return curve.flattened();
}

/// Moves, turns and scales a line so that it has these ends.
void fit_between(Point from, Point to, std::vector<Point>& line) {
  const Point start = line.front();
  const Point chord = line.back() - start;
  if (norm(chord) < kLaneTolerance) return line.clear();
  for (Point& p : line)
    p = from + turned(Point{dot(chord, p - start), cross(chord, p - start)} / dot(chord, chord), to - from);
}

class LifReader {
 public:
  LifReader(std::string type, LaneNotes& notes) : type_(std::move(type)), notes_(notes) {}

  void read_node(const Field& node) {
    const std::optional<Field> properties = properties_in(node, kOfNode);
    if (!properties) return notes_.unused("nodes for other vehicles");
    const LaneBuilder::Index index =
        site_.add_node(node.node(), node.require("nodeid").text(), lif_point(node.require("nodeposition")));
    for (const Field& action : items_under(*properties, "actions")) {
      notes_.unused("actions");
      if (lower_case(text_under(action, "actiontype")) == "startcharging") chargers_.insert(index);
    }
  }

  void read_edge(const Field& edge, const std::set<std::string>& nodes_of_file) {
    const std::optional<Field> properties = properties_in(edge, kOfEdge);
    if (!properties) return notes_.unused("edges for other vehicles");
    std::vector<LaneBuilder::Index> ends;
    for (const Field& id : {edge.require("startnodeid"), edge.require("endnodeid")}) {
      if (!site_.find(id.text()) && nodes_of_file.contains(id.text()))
        return notes_.unused("edges to other layouts, or to nodes for other vehicles");
      ends.push_back(site_.node(id.node(), id.text()));
    }
    LaneBuilder::Way way{.from = ends[0], .to = ends[1], .name = text_under(edge, "edgeid")};
    if (way.from == way.to) return notes_.changed("left out, as it leads from a node to itself", way.name);
    if (const auto speed = properties->find("maxspeed"); speed && lif_number(*speed) > 0)
      way.speed = speed->positive();
    if (const auto trajectory = properties->find("trajectory")) {
      way.points = read_trajectory(*trajectory);
      if (!site_.orient(way)) {
        fit_between(site_.position(way.from), site_.position(way.to), way.points);
        notes_.changed("moved and scaled, as its curve does not join its nodes", way.name);
      }
    }
    notes_.unused("actions", items_under(*properties, "actions").size());
    if (properties->find("loadrestriction")) notes_.unused("load restrictions");
    if (properties->find("vehicleorientation")) notes_.unused("orientations on edges");
    site_.add_lane(edge.node(), std::move(way));
  }

  void read_station(const Field& station) {
    std::vector<LaneBuilder::Index> nodes;
    for (const Field& id : items_under(station, "interactionnodeids")) {
      if (const auto node = site_.find(id.text())) nodes.push_back(*node);
    }
    const std::string& name = station.require("stationid").text();
    if (nodes.empty()) return notes_.changed("left out, as the station has no node here", name);
    notes_.unused("further nodes of stations", nodes.size() - 1);
    using enum LaneMap::Station::Kind;
    site_.add_station(station.node(),
                      {name, nodes.front(), chargers_.contains(nodes.front()) ? charge : work});
  }

  LaneMap::Drawing finish(const Node& place) && { return std::move(site_).finish(place); }

 private:
  /// An item that names no type is for all, and stands for its own properties.
  std::optional<Field> properties_in(const Field& item, std::string_view key) const {
    const std::vector<Field> all = items_under(item, key);
    if (all.empty()) return item;
    const auto own =
        std::ranges::find(all, type_, [](const Field& one) { return text_under(one, "vehicletypeid"); });
    return own == all.end() ? std::nullopt : std::optional(*own);
  }

  std::string type_;
  LaneNotes& notes_;
  LaneBuilder site_;
  std::set<LaneBuilder::Index> chargers_;
};

}  // namespace

LaneFile read_lif(const Field& top, const LaneChoice& choice) {
  LaneNotes notes;
  const std::vector<Field> layouts = choose_layouts(top, choice.level, notes);
  LifReader reader(choose_vehicle_type(layouts, choice.vehicle_type), notes);
  std::set<std::string> nodes_of_file;
  for (const Field& layout : top.require("layouts").items()) {
    for (const Field& node : items_under(layout, "nodes")) nodes_of_file.insert(text_under(node, "nodeid"));
  }
  const auto read_each = [&](std::string_view list, const auto& read) {
    for (const Field& layout : layouts) std::ranges::for_each(items_under(layout, list), read);
  };
  try {
    read_each("nodes", [&](const Field& node) { reader.read_node(node); });
    read_each("edges", [&](const Field& edge) { reader.read_edge(edge, nodes_of_file); });
    read_each("stations", [&](const Field& station) { reader.read_station(station); });
    return {std::move(reader).finish(layouts.front().node()), notes.lines()};
  } catch (const BadInput& problem) {
    throw BadInput(fmt::format("{}; mend the layout {}, or set level to another", problem.what(),
                               in_quotes(text_under(layouts.front(), "layoutid"))));
  }
}

}  // namespace fleetpact
