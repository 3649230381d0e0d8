#include <catch2/catch.hpp>

#include "geometry/graph/lane_reach.hpp"
#include "protocol/methods/registry.hpp"
#include "scenarios/document/json.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/maps/draw_site.hpp"
#include "scenarios/maps/lanes/inline_lanes.hpp"
#include "scenarios/maps/lanes/read_lanes.hpp"
#include "scenarios/maps/read_map.hpp"
#include "scenarios/read_scenario.hpp"
#include "scenarios/write_scenario.hpp"
#include "tests/runtime/mutate.hpp"

namespace fleetpact {
namespace {

using Catch::Contains;
using StationKind = LaneMap::Station::Kind;

constexpr const char* kLaneSamples = "tests/scenarios/samples/lanes";

struct ReadSite {
  explicit ReadSite(const std::string& yaml) {
    const Node document = parse_document(yaml, {.name = "s.yaml", .folder = kLaneSamples});
    std::vector<std::string> lines;
    site = read_map(Field(document, "map"), Habitat::plane, &lines).lanes->drawing();
    for (const std::string& line : lines) warnings += line + '\n';
  }

  LaneMap::Drawing site;
  std::string warnings;
};

Scenario on_a_fork(const std::string& keys) {
  const std::string map =
      "map: {nodes: {A: [0, 0], b: [5, 0], c: [9, 0], d: [5, 4]}, zones: {Door: [b, c]}, "
      "stations: [{id: plug, node: d, kind: charge}], lanes: [{from: A, to: b, two_way: true, speed: 0.5}, "
      "{from: b, to: c, points: [[7, 1]]}, {from: b, to: d, two_way: true}]}\n";
  const std::string method = keys.find("method") == std::string::npos ? "method: precedence\n" : "";
  return read_scenario(parse_document(map + method + keys, {.name = "s.yaml"}), built_in_methods());
}

TEST_CASE("a Nav2 graph is in metres, and may repeat ids, split lines and loop") {
  const auto [site, warnings] = ReadSite("route_graph.geojson");
  CHECK(site.nodes == std::vector<LaneMap::Node>{{"1", {0, 0}}, {"2", {4, 0}}, {"3", {4, 3}}});
  CHECK(site.lanes == std::vector<LaneMap::Lane>{{0, 1, {{0, 0}, {2, 1}, {4, 0}}, 0.5, "9"},
                                                 {1, 0, {{4, 0}, {0, 0}}, {}, "9"},
                                                 {1, 2, {{4, 0}, {4, 3}}, {}, "11"}});
  CHECK_THAT(warnings, Contains("to itself: '10'") && Contains("does not join its nodes: '11'") &&
                           Contains("operations (1)") && Contains("per cent") &&
                           Contains("no lane leaves '3'"));
}

TEST_CASE("a LIF file is read for one layout and one type of vehicle") {
  const auto [site, warnings] = ReadSite("{lanes: layout.json, vehicle_type: tug}");
  REQUIRE((site.nodes.size() == 2 && site.lanes.size() == 2));
  const std::vector<Point>& arc = site.lanes[0].points;
  REQUIRE(arc.size() > 8);
  for (std::size_t at = 1; at < arc.size(); ++at) {
    CHECK(norm(arc[at]) == Approx(2));
    CHECK(norm(between(arc[at - 1], arc[at], 0.5)) > 2 - 0.0021);
  }
  CHECK(site.lanes[0].speed == 0.7);
  CHECK(site.lanes[1].points == std::vector<Point>{{0, 2}, {0, 0}, {2, 0}});
  CHECK(site.stations == std::vector<LaneMap::Station>{{"Dock", 1, StationKind::charge}});
  CHECK_THAT(warnings, Contains("'Loft'") && Contains("'adrift'") && Contains("edges to other layouts"));

  const LaneMap::Drawing for_forks = ReadSite("{lanes: layout.json, vehicle_type: fork, level: 0}").site;
  CHECK(for_forks.nodes[for_forks.stations.at(0).node].name == "C");
  CHECK(ReadSite("{lanes: layout.json, level: Loft}").site.nodes.at(0).name == "U");
}

TEST_CASE("an openTCS model is in millimetres, and its control points in drawing units with y down") {
  const auto [site, warnings] = ReadSite("plant.xml");
  CHECK(site.nodes == std::vector<LaneMap::Node>{{"P", {0, 0}}, {"Q & R", {4, 0}}, {"S", {4, -3}}});
  REQUIRE(site.lanes.size() == 3);
  CHECK(Box::of(site.lanes[0].points).high.y == Approx(1.5));
  CHECK((site.lanes[0].speed == 0.5 && site.lanes[2].from == 2 && site.lanes[2].speed == 0.25));
  CHECK(site.stations == std::vector<LaneMap::Station>{{"P", 0, StationKind::park},
                                                       {"<Socket>", 2, StationKind::charge},
                                                       {"Bench", 1, StationKind::work}});
  CHECK(site.zones == std::vector<LaneMap::Zone>{{"Stairs", {1, 2}}});
  CHECK_THAT(warnings,
             Contains("locked: 'shut'") && Contains("one direction") && Contains("cannot reach 'P'"));
}

TEST_CASE("an Open-RMF building is in pixels with y down, scaled by measurements or fiducials") {
  const auto [site, warnings] = ReadSite("tower.building.yaml");
  CHECK(site.nodes == std::vector<LaneMap::Node>{{"Plug", {1, -2}}, {"v3", {4, -2}}, {"Plug#4", {4, -5}}});
  REQUIRE(site.lanes.size() == 3);
  CHECK((!site.lanes[0].speed && site.lanes[2].speed == 0.4));
  CHECK(site.stations ==
        std::vector<LaneMap::Station>{{"Plug", 0, StationKind::charge}, {"Plug#4", 2, StationKind::work}});
  CHECK(site.zones == std::vector<LaneMap::Zone>{{"Hatch", {1, 2}}});
  CHECK_THAT(warnings, Contains("'Attic'") && Contains("graph 0") && Contains("lifts (1)"));
  CHECK(ReadSite("{lanes: tower.building.yaml, level: Attic, graph: 1}").site.nodes[1].at.x == Approx(3));
}

TEST_CASE("degrees become metres") {
  const LaneFile file = *parse_lane_file(
      "{coordinate_system: wgs84, levels: {L: {vertices: [[10, 60], [10.001, 60.001]], lanes: [[0, 1]]}}}",
      {});
  // The lengths of a degree at 60° north.
  CHECK(file.drawing.nodes[1].at.x == Approx(55.800).epsilon(1e-4));
  CHECK(file.drawing.nodes[1].at.y == Approx(111.412).epsilon(1e-4));
}

TEST_CASE("a lane map that cannot be run is refused with the cause, or the key to set") {
  const auto [yaml, cause] = GENERATE(table<std::string, std::string>({
      {"layout.json", "set vehicle_type to one of 'fork', 'tug'"},
      {"{lanes: layout.json, vehicle_type: boat}", "set vehicle_type to one of"},
      {"{lanes: layout.json, level: Cellar}", "set level to one of 'Hall', 'Loft'"},
      {"{lanes: tower.building.yaml, level: Cellar}", "set level to one of 'Ground', 'Attic'"},
      {"{lanes: tower.building.yaml, level: Attic}", "set graph to one of '1'"},
      {"{lanes: plant.xml, graph: 1}", "map.graph: a plant model of openTCS has no such choice"},
      {"{nodes: {}}", "no nodes"},
      {"{nodes: {hall: [0, 0]}, lanes: [{from: hall, to: hal}]}", "did you mean 'hall'"},
      {"{nodes: {a: [0, 0]}, lanes: [{from: a, to: a}]}", "to itself"},
      {"{nodes: [{id: a, at: [0, 0]}, {id: a, at: [1, 0]}]}", "two nodes are named 'a'"},
      {"{nodes: {a: [0, 0]}, zones: {z: []}}", "has no nodes"},
  }));
  CHECK_THROWS_WITH(ReadSite(yaml), Contains(cause));
  CHECK_THROWS_WITH(parse_lane_file("<model>\n<point name='a' positionX='1,5'/></model>", {.name = "m.xml"}),
                    Contains("m.xml:2: positionX"));
}

TEST_CASE("a damaged lane map is refused, or read as one that can be saved") {
  Random random(1);
  int read = 0;
  for (const char* name : {"route_graph.geojson", "layout.json", "plant.xml", "tower.building.yaml"}) {
    const std::string bytes = read_text(std::filesystem::path(kLaneSamples) / name);
    const Node tug = Node::of_text("tug");
    LaneChoice choice;
    if (name == std::string("layout.json")) choice.vehicle_type = Field(tug, "");
    for (int trial = 0; trial < 500; ++trial) {
      std::string text = bytes;
      text[random.below(text.size())] = "0123456789-e"[random.below(12)];
      std::optional<LaneFile> file;
      try {
        file = parse_lane_file(trial % 2 == 0 ? text : test::mutated(bytes, random), {}, choice);
      } catch (const BadInput&) {
        continue;
      }
      if (!file) continue;
      REQUIRE(file->drawing.is_valid());
      REQUIRE(parse_lane_file(to_json(write_inline_lanes(file->drawing)), {})->drawing == file->drawing);
      ++read;
    }
  }
  CHECK((read > 100 && read < 1900));
}

TEST_CASE("on lanes a place is a station, a node or a node's position, and all is saved") {
  const Scenario scenario = on_a_fork(
      "stations: [{id: plug, dwell: 2}, {id: end, at: c}]\n"
      "robots: [{start: A, goals: [plug, [9.01, 0]]}, {start: [5, 4, 1], goal: A}]");
  CHECK(scenario.robots[0].goals == std::vector<Point>{{5, 4}, {9, 0}});
  CHECK(scenario.robots[1].start == Pose{{5, 4}, 1});
  const std::vector<Station>& stations = scenario.setting.stations;
  REQUIRE(stations.size() == 2);
  CHECK((stations[0].dwell == 2 && stations[0].kind == Station::Kind::charge &&
         stations[1].at.position.x == 9));
  CHECK(scenario.setting.range > 4.1 + 0.8);

  const Scenario again = read_scenario(parse_document(scenario_to_yaml(scenario), {}), built_in_methods());
  CHECK(again.setting.map.lanes->drawing() == scenario.setting.map.lanes->drawing());
  CHECK((is_open_plan(again.setting.map) && again.robots == scenario.robots &&
         again.setting.stations == stations));
}

TEST_CASE("a fleet that does not suit the lanes is refused") {
  const auto [keys, cause] = GENERATE(table<std::string, std::string>({
      {"robots: [{start: [2, 0]}]", "not on a node; the nearest is 'A'"},
      {"robots: [{start: plag}]", "did you mean 'plug'"},
      {"robots: [{start: A, goal: b, route: []}]", "no 'route'"},
      {"robots: [{start: b}, {start: c}]", "starts in the zone 'Door' too"},
      {"robots: [{start: A, goal: b}, {start: d, goal: c}]", "ends in the zone 'Door' too"},
      {"robots: [{start: A}, {start: d}]\nradio: {range: 4}", "either side of the zone 'Door'"},
      {"robots: 4", "room for about 3"},
      {"robots: 1\nmethod: pact", "pact cannot keep to a site's lanes"},
  }));
  CHECK_THROWS_WITH(on_a_fork(keys), Contains(cause));
}

TEST_CASE("the range covers one-way lanes that run against each other too close, or there is a warning") {
  std::vector<std::string> warnings;
  const auto range_for = [&](const std::string& keys) {
    const std::string text =
        "{method: precedence, robots: [{start: a}, {start: d}], map: {nodes: {a: [-5, 0], b: [20, 0], c: "
        "[20, 0.9], "
        "d: [25, 0.9], e: [0, 0.9]}, lanes: [{from: a, to: b}, {from: d, to: c}, {from: c, to: e}]}, " +
        keys + "}";
    warnings.clear();
    return read_scenario_for_any_bodies(parse_document(text, {}), built_in_methods(), &warnings)
        .setting.range;
  };
  CHECK(range_for("defaults: {radius: 0.3}") == 4);
  CHECK(range_for("defaults: {radius: 0.5}") == Approx(25).margin(2));
  CHECK(range_for("defaults: {radius: 0.5}, radio: {range: 5}") == 5);
  CHECK_THAT(warnings.back(), Contains("run against each other"));
}

TEST_CASE("a drawn site is of about the size asked for, connected, and takes a drawn fleet") {
  const int nodes = GENERATE(12, 30, 100, 1000);
  Dice dice(nodes);
  Node top = Node::table();
  top.add("map", write_inline_lanes(draw_site({.nodes = nodes, .two_way = 0, .zone = 0.3}, dice)));
  top.add("method", Node::of_text("precedence"));
  top.add("robots", Node::of_whole(nodes / 4));
  const Scenario scenario = read_scenario(top, built_in_methods());
  const LaneMap& lanes = *scenario.setting.map.lanes;
  CHECK(lanes.nodes().size() == Approx(nodes).epsilon(0.3));
  CHECK(main_parts(lanes, lanes_wide_enough(scenario.setting.map, 1)).front().size() == lanes.nodes().size());
  CHECK(std::ranges::count_if(scenario.robots, [](const Mission& robot) {
          return robot.goals.front() != robot.start.position;
        }) > nodes / 8);
}

}  // namespace
}  // namespace fleetpact
