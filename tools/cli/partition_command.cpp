#include "tools/cli/partition_command.hpp"

#include "protocol/pact/admission.hpp"
#include "scenarios/read_map.hpp"
#include "scenarios/read_scenario.hpp"
#include "tools/cli/outputs.hpp"
#include "tools/text/partition_report.hpp"

namespace fleetpact::cli {
namespace {

/// A scenario of any method, read for its floor and its robots alone.
Scenario floor_and_fleet(Node document) {
  std::erase_if(document.children, [](const Node& entry) { return entry.key == "options"; });
  Override::of_text("method", "pact", "partition").apply_to(document);
  const auto no_method = [](const Setting& /*setting*/) { return std::unique_ptr<Method>(); };
  return read_scenario(document, {{"pact", {}, {}, false, no_method, Habitat::plane}});
}

double radius_of(const PartitionArguments& arguments, std::span<const Mission> fleet) {
  std::vector<Body> bodies;
  for (const Mission& robot : fleet) bodies.push_back(robot.body);
  if (arguments.radius.empty()) return pact::radius_for(bodies);
  if (!fleet.empty()) throw BadInput("--radius goes with --map; a scenario's largest robot sets the radius");
  return Field(Override::of_yaml("radius", arguments.radius, "--radius").value, "radius").positive();
}

}  // namespace

ExitStatus partition_command(const PartitionArguments& arguments, const Context& context) {
  if (arguments.scenario.empty() == arguments.map.empty())
    throw BadInput("name a scenario file or give --map, but not both; see --help");
  ScenarioSource source{.file = arguments.scenario};
  if (!arguments.map.empty()) source.overrides.push_back(Override::of_text("map", arguments.map, "--map"));
  const Node document = assemble_document(source);
  Scenario scenario;
  if (arguments.map.empty()) {
    scenario = floor_and_fleet(document);
  } else {
    scenario.setting.map = read_map(Field(document, "").require("map"), Habitat::plane);
  }

  Outputs outputs(input_files(source, document));
  std::ostream* picture = arguments.out.empty() ? nullptr : &outputs.open(arguments.out);
  if (arguments.json && outputs.takes_standard_output())
    throw BadInput("--json and --out - would both write to the standard output");
  const pact::Ground ground(scenario.setting.map.plane, radius_of(arguments, scenario.robots));
  pact::check_fleet(ground, scenario.robots);
  const PartitionReport report(ground);
  if (picture != nullptr) *picture << report.svg(scenario.setting.map);
  outputs.commit();
  (outputs.takes_standard_output() ? context.err : context.out)
      << (arguments.json ? report.json() + '\n' : report.words());
  return ExitStatus::success;
}

}  // namespace fleetpact::cli
