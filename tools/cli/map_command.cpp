#include "tools/cli/map_command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "scenarios/document/json.hpp"
#include "scenarios/maps/lanes/inline_lanes.hpp"
#include "scenarios/maps/read_map.hpp"
#include "scenarios/read_scenario.hpp"
#include "tools/cli/outputs.hpp"
#include "tools/output/wording.hpp"
#include "tools/web/site_picture.hpp"

namespace fleetpact::cli {
namespace {

ScenarioSource source_of(const MapArguments& arguments) {
  if (arguments.file.empty()) throw BadInput("name the file of a lane map; see --help");
  ScenarioSource source;
  const auto set = [&](const std::string& key, const std::string& value, const std::string& flag) {
    if (!value.empty()) source.overrides.push_back(Override::of_text("map." + key, value, flag));
  };
  set("lanes", arguments.file, "FILE");
  set("level", arguments.level, "--level");
  set("graph", arguments.graph, "--graph");
  set("vehicle_type", arguments.vehicle_type, "--vehicle-type");
  set("floor", arguments.floor, "--floor");
  return source;
}

std::string site_in_words(const LaneMap& lanes) {
  double metres = 0;
  for (LaneMap::Index lane = 0; lane < lanes.lanes().size(); ++lane) metres += lanes.length(lane);
  std::string text =
      fmt::format("{} and {} of {} m in all, on {:.4g} by {:.4g} m; a two-way lane counts twice.\n",
                  counted(lanes.nodes().size(), "node"), counted(lanes.lanes().size(), "lane"),
                  rounded(metres), lanes.bounds().size().x, lanes.bounds().size().y);
  for (const LaneMap::Station& station : lanes.stations()) {
    text += fmt::format("  {:<7} {}, at {}\n", kLaneStationKinds.at(static_cast<std::size_t>(station.kind)),
                        station.name, lanes.nodes()[station.node].name);
  }
  for (const LaneMap::Zone& zone : lanes.zones())
    text += fmt::format("  {:<7} {}, over {}\n", "zone", zone.name, counted(zone.nodes.size(), "node"));
  return text;
}

}  // namespace

ExitStatus map_command(const MapArguments& arguments, const Context& context) {
  const ScenarioSource source = source_of(arguments);
  const Node document = assemble_document(source);
  std::vector<std::string> warnings;
  const Map map = read_map(Field(document, "").require("map"), Habitat::plane, &warnings);
  context.warn(warnings);
  Outputs outputs(input_files(source, document));
  if (!arguments.out.empty()) outputs.open(arguments.out) << site_picture(map, arguments.file);
  if (arguments.json && outputs.takes_standard_output())
    throw BadInput("--json and --out - would both write to the standard output");
  outputs.commit();
  (outputs.takes_standard_output() ? context.err : context.out)
      << (arguments.json ? to_json(write_inline_lanes(map.lanes->drawing())) + '\n'
                         : site_in_words(*map.lanes));
  return ExitStatus::success;
}

}  // namespace fleetpact::cli
