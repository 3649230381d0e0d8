#include "scenarios/maps/lanes/open_rmf.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <numbers>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/maps/lanes/lane_builder.hpp"

namespace fleetpact {
namespace {

constexpr std::int64_t kMostGraphs = 1'000'000;

/// A vertex is [x, y, z, name, parameters], and a lane or a measurement [from, to, parameters].
class RmfRow {
 public:
  RmfRow(const Field& row, std::string_view form) : place_(&row.node()), cells_(row.items()) {
    if (cells_.size() < 2) row.fail(fmt::format("expected {}", form));
  }

  const Node& place() const { return *place_; }
  Point point() const { return {coordinate(0), coordinate(1)}; }
  std::size_t end(std::size_t which, std::size_t vertices) const {
    return cells_[which].whole(0, static_cast<std::int64_t>(vertices) - 1);
  }
  std::string name(std::size_t cell = 3) const {
    return cell < cells_.size() ? cells_[cell].node().text : "";
  }

  /// Each is written as [type, value].
  std::optional<Field> parameter(std::string_view key) const {
    if (cells_.back().node().kind != Node::Kind::table) return std::nullopt;
    std::optional<Field> entry = cells_.back().find(key);
    if (!entry || entry->node().is_scalar()) return entry;
    const std::vector<Field> pair = entry->items();
    if (pair.size() != 2) entry->fail("expected [type, value]");
    return pair[1].node().kind == Node::Kind::null ? std::nullopt : std::optional(pair[1]);
  }
  bool is(std::string_view key) const { return parameter(key) && parameter(key)->truth(); }
  std::string text(std::string_view key) const { return parameter(key) ? parameter(key)->text() : ""; }

 private:
  double coordinate(std::size_t cell) const {
    return cells_[cell].number(-limits::kMagnitude, limits::kMagnitude);
  }

  const Node* place_;
  std::vector<Field> cells_;
};

std::vector<RmfRow> rows_under(const Field& level, std::string_view key) {
  std::vector<RmfRow> rows;
  const bool is_edge = key == "lanes" || key == "measurements";
  for (const Field& row : items_under(level, key))
    rows.emplace_back(row, is_edge ? "[from, to, parameters]" : "[x, y, z, name]");
  return rows;
}

/// Metres to a pixel: the mean over the level's measurements.
std::optional<double> measured_scale(const Field& level) {
  const std::vector<RmfRow> vertices = rows_under(level, "vertices");
  double sum = 0;
  int count = 0;
  for (const RmfRow& row : rows_under(level, "measurements")) {
    const double pixels = distance(vertices[row.end(0, vertices.size())].point(),
                                   vertices[row.end(1, vertices.size())].point());
    const std::optional<Field> metres = row.parameter("distance");
    if (!metres || pixels == 0) continue;
    sum += metres->positive() / pixels;
    ++count;
  }
  return count > 0 ? std::optional(sum / count) : std::nullopt;
}

/// How many pixels of `other` make one of `level`, by the fiducials that they share.
std::optional<double> scale_by_fiducials(const Field& level, const Field& other) {
  std::map<std::string, Point> theirs;
  for (const RmfRow& row : rows_under(other, "fiducials")) theirs[row.name(2)] = row.point();
  std::optional<std::pair<Point, Point>> last;
  double own_length = 0;
  double their_length = 0;
  for (const RmfRow& row : rows_under(level, "fiducials")) {
    const auto twin = theirs.find(row.name(2));
    if (twin == theirs.end()) continue;
    own_length += last ? distance(last->first, row.point()) : 0;
    their_length += last ? distance(last->second, twin->second) : 0;
    last = {row.point(), twin->second};
  }
  return own_length > 0 && their_length > 0 ? std::optional(their_length / own_length) : std::nullopt;
}

double metres_in_a_pixel(const Field& top, const Field& level) {
  if (const std::optional<double> scale = measured_scale(level)) return *scale;
  for (const auto& [name, other] : top.require("levels").entries()) {
    const std::optional<double> scale = measured_scale(other);
    if (const auto ratio = scale ? scale_by_fiducials(level, other) : std::nullopt) return *scale * *ratio;
  }
  level.fail(
      "it is in pixels, and has no scale; add a measurement in the traffic editor, or set level to another");
}

/// Degrees east and north into metres from `origin`, on the ellipsoid's tangent plane there.
Point metres_from(Point origin, Point degrees) {
  constexpr double kEquator = 6'378'137;
  constexpr double kEccentricitySquared = 6.694'379'990'14e-3;
  constexpr double kRadians = std::numbers::pi / 180;
  const double squeeze = 1 - (kEccentricitySquared * std::pow(std::sin(kRadians * origin.y), 2));
  const double across = kEquator / std::sqrt(squeeze);
  return {across * std::cos(kRadians * origin.y) * kRadians * std::remainder(degrees.x - origin.x, 360),
          across * (1 - kEccentricitySquared) / squeeze * kRadians * (degrees.y - origin.y)};
}

std::function<Point(Point)> projection_of(const Field& top, const Field& level, Point first,
                                          LaneNotes& notes) {
  constexpr std::array<std::string_view, 3> kSystems{"reference_image", "cartesian_meters", "wgs84"};
  const std::optional<Field> given = top.find("coordinate_system");
  const std::string_view system = kSystems[given ? given->choice(kSystems) : 0];
  if (system == "cartesian_meters") return [](Point p) { return p; };
  if (system == "reference_image")
    return [scale = metres_in_a_pixel(top, level)](Point p) { return scale * Point{p.x, -p.y}; };
  notes.add(
      fmt::format("positions are metres east and north of its first vertex, at longitude {} and latitude {}",
                  first.x, first.y));
  return [first](Point p) { return metres_from(first, p); };
}

Field choose_level(const Field& top, const std::optional<Field>& wanted, LaneNotes& notes) {
  const std::vector<std::pair<std::string, Field>> levels = top.require("levels").entries();
  if (levels.empty()) top.require("levels").fail("there are none");
  std::vector<std::string> names;
  for (const auto& [name, level] : levels) {
    if (wanted && lower_case(name) == lower_case(wanted->text())) return level;
    names.push_back(name);
  }
  if (wanted)
    wanted->fail(fmt::format("there is no level {}; set level to one of {}", in_quotes(wanted->text()),
                             some_of(names)));
  if (names.size() > 1) notes.add("only the first level is used; set level to any one of " + some_of(names));
  return levels.front().second;
}

std::vector<RmfRow> choose_graph(const Field& level, const std::optional<Field>& wanted, LaneNotes& notes) {
  std::map<std::int64_t, std::vector<RmfRow>> graphs;
  for (RmfRow& lane : rows_under(level, "lanes")) {
    const std::optional<Field> graph = lane.parameter("graph_idx");
    graphs[graph ? graph->whole(0, kMostGraphs) : 0].push_back(std::move(lane));
  }
  if (graphs.empty()) level.fail("it has no lanes; set level to another");
  std::vector<std::string> names;
  names.reserve(graphs.size());
  for (const auto& [number, lanes] : graphs) names.push_back(std::to_string(number));
  const std::int64_t number = wanted ? wanted->whole(0, kMostGraphs) : 0;
  if (!graphs.contains(number))
    wanted.value_or(level).fail(
        fmt::format("graph {} has no lanes; set graph to one of {}", number, some_of(names)));
  if (!wanted && graphs.size() > 1)
    notes.add("only graph 0 is used; set graph to any one of " + some_of(names));
  return std::move(graphs[number]);
}

/// A vertex with a name is one that tasks send robots to.
std::optional<LaneMap::Station::Kind> station_kind_of(const RmfRow& vertex) {
  using enum LaneMap::Station::Kind;
  if (vertex.is("is_charger")) return charge;
  if (!vertex.text("pickup_dispenser").empty() || !vertex.text("dropoff_ingestor").empty()) return work;
  if (vertex.is("is_parking_spot")) return park;
  return vertex.name().empty() ? std::nullopt : std::optional(work);
}

/// Names are optional and may repeat, so the vertex's number stands in.
LaneBuilder::Index add_vertex(const RmfRow& vertex, std::size_t number, Point at, LaneBuilder& site,
                              LaneNotes& notes) {
  std::string name = vertex.name().empty() ? fmt::format("v{}", number) : vertex.name();
  if (site.find(name)) {
    name += fmt::format("#{}", number);
    notes.changed("renamed, as another vertex has its name", name);
  }
  const LaneBuilder::Index node = site.add_node(vertex.place(), name, at);
  if (const auto kind = station_kind_of(vertex)) site.add_station(vertex.place(), {name, node, *kind});
  if (!vertex.text("dock_name").empty()) notes.unused("docking manoeuvres");
  return node;
}

}  // namespace

LaneFile read_open_rmf_building(const Field& top, const LaneChoice& choice) {
  LaneNotes notes;
  const Field level = choose_level(top, choice.level, notes);
  const std::vector<RmfRow> lanes = choose_graph(level, choice.graph, notes);
  const std::vector<RmfRow> vertices = rows_under(level, "vertices");
  if (vertices.empty()) level.fail("it has no vertices; set level to another");
  const std::function<Point(Point)> project = projection_of(top, level, vertices.front().point(), notes);

  // Most vertices are corners of walls.
  std::map<std::size_t, LaneBuilder::Index> nodes;
  for (const RmfRow& lane : lanes)
    nodes.insert({{lane.end(0, vertices.size()), 0}, {lane.end(1, vertices.size()), 0}});
  LaneBuilder site;
  std::map<std::string, std::vector<LaneBuilder::Index>> mutex_groups;
  for (auto& [number, node] : nodes) {
    node = add_vertex(vertices[number], number, project(vertices[number].point()), site, notes);
    mutex_groups[vertices[number].text("mutex")].push_back(node);
  }
  for (const RmfRow& lane : lanes) {
    LaneBuilder::Way way{nodes[lane.end(0, vertices.size())], nodes[lane.end(1, vertices.size())],
                         lane.is("bidirectional")};
    if (const auto limit = lane.parameter("speed_limit"); limit && limit->number(0, limits::kMagnitude) > 0)
      way.speed = limit->positive();
    if (!lane.text("orientation").empty()) notes.unused("orientations on lanes");
    for (const LaneBuilder::Index end : {way.from, way.to}) mutex_groups[lane.text("mutex")].push_back(end);
    way.from == way.to ? notes.unused("lanes from a vertex to itself") : site.add_lane(lane.place(), way);
  }
  mutex_groups.erase("");
  for (auto& [name, members] : mutex_groups) site.add_zone(level.node(), {name, std::move(members)});
  if (const auto lifts = top.find("lifts")) notes.unused("lifts", lifts->node().children.size());
  for (const std::string_view key : {"doors", "walls"}) notes.unused(key, items_under(level, key).size());
  return {std::move(site).finish(level.node()), notes.lines()};
}

}  // namespace fleetpact
