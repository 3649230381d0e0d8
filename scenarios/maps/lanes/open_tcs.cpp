#include "scenarios/maps/lanes/open_tcs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <pugixml.hpp>
#include <set>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/maps/lanes/curves.hpp"
#include "scenarios/maps/lanes/lane_builder.hpp"

namespace fleetpact {
namespace {

constexpr double kMillimetresInAMetre = 1000;

/// Gives the parts of an XML document as values that know their line, and so are read and refused as any.
class XmlFile {
 public:
  XmlFile(std::string_view xml, const Origin& origin) : origin_(std::make_shared<const Origin>(origin)) {
    for (std::size_t at = xml.find('\n'); at != std::string_view::npos; at = xml.find('\n', at + 1))
      line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
    if (std::ranges::count(xml, '<') + std::ranges::count(xml, '=') > std::ptrdiff_t{limits::kValues})
      place_at(0).fail(fmt::format("it holds more than the limit of {} values", limits::kValues));
    if (const pugi::xml_parse_result result = document_.load_buffer(xml.data(), xml.size()); !result)
      place_at(result.offset).fail("this is not XML: " + lower_case(result.description()));
  }

  pugi::xml_node root() const { return document_.document_element(); }
  Node place(pugi::xml_node element) const { return place_at(element.offset_debug()); }

  std::string text(pugi::xml_node element, const char* name) const {
    if (element.attribute(name).empty())
      place(element).fail(fmt::format("the {} has no '{}'", in_quotes(element.name()), name));
    return element.attribute(name).value();
  }
  double number(pugi::xml_node element, const char* name) const {
    Node value = place(element);
    value.kind = Node::Kind::bare;
    value.text = text(element, name);
    return Field(value, name).number(-limits::kMagnitude, limits::kMagnitude);
  }
  double number_or(double fallback, pugi::xml_node element, const char* name) const {
    return element.attribute(name).empty() ? fallback : number(element, name);
  }

 private:
  Node place_at(std::ptrdiff_t offset) const {
    const auto line = std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin() + 1;
    return {.line = static_cast<int>(line), .origin = origin_};
  }

  std::shared_ptr<const Origin> origin_;
  std::vector<std::ptrdiff_t> line_ends_;
  pugi::xml_document document_;
};

class PlantReader {
 public:
  explicit PlantReader(const XmlFile& file) : file_(file) {
    constexpr double kUsualScale = 50;
    const pugi::xml_node layout = file.root().child("visualLayout");
    // The drawing's y runs down.
    drawing_unit_ =
        Point{file.number_or(kUsualScale, layout, "scaleX"), -file.number_or(kUsualScale, layout, "scaleY")} /
        kMillimetresInAMetre;
  }

  LaneFile read() && {
    const pugi::xml_node model = file_.root();
    for (const pugi::xml_node point : model.children("point")) read_point(point);
    for (const pugi::xml_node path : model.children("path")) read_path(path);
    for (const pugi::xml_node type : model.children("locationType")) read_location_type(type);
    for (const pugi::xml_node location : model.children("location")) read_location(location);
    for (const pugi::xml_node block : model.children("block")) read_block(block);
    notes_.unused("vehicles", std::ranges::distance(model.children("vehicle")));
    return {std::move(site_).finish(file_.place(model)), notes_.lines()};
  }

 private:
  using Index = LaneBuilder::Index;
  using Kind = LaneMap::Station::Kind;

  Index node_named_by(pugi::xml_node element, const char* attribute) const {
    return site_.node(file_.place(element), file_.text(element, attribute));
  }

  void read_point(pugi::xml_node point) {
    const bool is_older = point.attribute("positionX").empty() && !point.attribute("xPosition").empty();
    const Point at{file_.number(point, is_older ? "xPosition" : "positionX"),
                   file_.number(point, is_older ? "yPosition" : "positionY")};
    const std::string name = file_.text(point, "name");
    const Index node = site_.add_node(file_.place(point), name, at / kMillimetresInAMetre);
    members_[name] = {node};
    if (std::string_view(point.attribute("type").value()) == "PARK_POSITION")
      site_.add_station(file_.place(point), {name, node, Kind::park});
  }

  /// From end to end.
  std::vector<Point> line_of(pugi::xml_node layout, Point from, Point to) const {
    std::vector<Point> points{from};
    for (const pugi::xml_node control : layout.children("controlPoint")) {
      points.push_back(
          {drawing_unit_.x * file_.number(control, "x"), drawing_unit_.y * file_.number(control, "y")});
    }
    points.push_back(to);
    const std::string_view type = layout.attribute("connectionType").value();
    if (type == "POLYPATH") return points;
    if (!type.starts_with("BEZIER")) return {};
    // BEZIER_3 has five control points: two cubic curves, which meet at the third.
    constexpr std::size_t kCubic = 3;
    if (points.size() <= kCubic + 1) return Nurbs::bezier(points).flattened();
    if (points.size() != (2 * kCubic) + 1) file_.place(layout).fail("a curve has 1, 2 or 5 control points");
    std::vector<Point> line = Nurbs::bezier({points.begin(), points.begin() + kCubic + 1}).flattened();
    std::ranges::copy(Nurbs::bezier({points.begin() + kCubic, points.end()}).flattened(),
                      std::back_inserter(line));
    return line;
  }

  void read_path(pugi::xml_node path) {
    LaneBuilder::Way way{.from = node_named_by(path, "sourcePoint"),
                         .to = node_named_by(path, "destinationPoint"),
                         .name = file_.text(path, "name")};
    members_[way.name] = {way.from, way.to};
    if (way.from == way.to) return notes_.changed("left out, as it leads from a node to itself", way.name);
    if (path.attribute("locked").as_bool()) return notes_.changed("left out, as it is locked", way.name);
    notes_.unused("peripheral operations", std::ranges::distance(path.children("peripheralOperation")));
    way.points = line_of(path.child("pathLayout"), site_.position(way.from), site_.position(way.to));
    // A speed of 0 closes that direction.
    const auto add = [&](double millimetres_a_second) {
      way.speed.reset();
      if (millimetres_a_second < kInfinity) way.speed = millimetres_a_second / kMillimetresInAMetre;
      if (millimetres_a_second > 0) site_.add_lane(file_.place(path), way);
    };
    add(file_.number_or(kInfinity, path, "maxVelocity"));
    std::swap(way.from, way.to);
    std::ranges::reverse(way.points);
    add(std::abs(file_.number_or(0, path, "maxReverseVelocity")));
  }

  void read_location_type(pugi::xml_node type) {
    for (const pugi::xml_node operation : type.children("allowedOperation")) {
      const std::string name = lower_case(operation.attribute("name").value());
      if (name.find("charg") != std::string::npos && name.find("discharg") == std::string::npos)
        charging_types_.insert(file_.text(type, "name"));
    }
  }

  void read_location(pugi::xml_node location) {
    const std::string name = file_.text(location, "name");
    std::vector<Index>& nodes = members_[name];
    for (const pugi::xml_node link : location.children("link")) nodes.push_back(node_named_by(link, "point"));
    if (nodes.empty()) return notes_.unused("locations with no link");
    if (location.attribute("locked").as_bool()) return notes_.changed("left out, as it is locked", name);
    notes_.unused("further links of locations", nodes.size() - 1);
    const bool charges = charging_types_.contains(location.attribute("type").value());
    site_.add_station(file_.place(location), {name, nodes.front(), charges ? Kind::charge : Kind::work});
  }

  void read_block(pugi::xml_node block) {
    if (std::string_view(block.attribute("type").value()) == "SAME_DIRECTION_ONLY")
      return notes_.unused("blocks for one direction at a time");
    LaneMap::Zone zone{file_.text(block, "name")};
    std::set<std::string> seen;
    for (const pugi::xml_node member : block.children("member")) {
      const std::string name = file_.text(member, "name");
      const auto nodes = members_.find(name);
      if (nodes == members_.end())
        file_.place(member).fail("there is no point, path or location " + in_quotes(name));
      if (seen.insert(name).second) std::ranges::copy(nodes->second, std::back_inserter(zone.nodes));
    }
    if (zone.nodes.empty()) return notes_.unused("empty blocks");
    site_.add_zone(file_.place(block), std::move(zone));
  }

  const XmlFile& file_;
  Point drawing_unit_;  ///< In metres, along each axis.
  LaneBuilder site_;
  LaneNotes notes_;
  std::map<std::string, std::vector<Index>> members_;  ///< The nodes of all that a block may name.
  std::set<std::string> charging_types_;
};

}  // namespace

LaneFile read_open_tcs_model(std::string_view xml, const Origin& origin) {
  const XmlFile file(xml, origin);
  if (std::string_view(file.root().name()) != "model")
    file.place(file.root()).fail("this is no plant model of openTCS, whose outermost element is <model>");
  return PlantReader(file).read();
}

}  // namespace fleetpact
