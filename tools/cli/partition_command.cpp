#include "tools/cli/partition_command.hpp"

#include "geometry/partition/ground.hpp"
#include "scenarios/maps/read_map.hpp"
#include "scenarios/read_scenario.hpp"
#include "tools/cli/outputs.hpp"
#include "tools/cli/partition_report.hpp"
#include "tools/cli/scenario_flags.hpp"

namespace fleetpact::cli {
namespace {

/// A scenario of any method, read as one of the pact's, which refuses a fleet that it cannot serve.
Scenario under_the_pact(Node document, const Registry& methods) {
  std::erase_if(document.children, [](const Node& entry) { return entry.key == "options"; });
  Override::of_text("method", "pact", document.where()).apply_to(document);
  return read_scenario(document, methods);
}

double radius_of(const PartitionArguments& arguments, std::span<const Mission> fleet) {
  if (!arguments.radius.empty())
    return Field(Override::of_yaml("radius", arguments.radius, "--radius").value, "radius").positive();
  double radius = fleet.empty() ? Body{}.radius : 0;
  for (const Mission& robot : fleet) radius = std::max(radius, robot.body.reach());
  return radius;
}

partition::Ground ground_of(const Map& map, double radius) {
  try {
    return {map.plane, radius};
  } catch (const partition::Refusal& refusal) {
    throw BadInput(refusal.what());
  }
}

}  // namespace

ExitStatus partition_command(const PartitionArguments& arguments, const Context& context) {
  if (arguments.scenario.empty() == arguments.map.empty())
    throw BadInput("name a scenario file or give --map, but not both; see --help");
  if (arguments.map.empty() && !arguments.radius.empty())
    throw BadInput("--radius goes with --map; a scenario's largest robot sets the radius");
  ScenarioFlags flags;
  flags.file = arguments.scenario;
  flags.map = arguments.map;
  const ScenarioSource source = flags.source();
  const Node document = assemble_document(source);
  Scenario scenario;
  if (arguments.map.empty()) {
    scenario = under_the_pact(document, context.methods);
  } else {
    scenario.setting.map = read_map(Field(document, "").require("map"), Habitat::plane);
    if (scenario.setting.map.lanes) throw BadInput("--map: a lane map has no regions; see `fleetpact map`");
  }

  Outputs outputs(input_files(source, document));
  std::ostream* picture = arguments.out.empty() ? nullptr : &outputs.open(arguments.out);
  if (arguments.json && outputs.takes_standard_output())
    throw BadInput("--json and --out - would both write to the standard output");
  const partition::Ground ground = ground_of(scenario.setting.map, radius_of(arguments, scenario.robots));
  const PartitionReport report(ground);
  if (picture != nullptr) *picture << report.svg(scenario.setting.map);
  outputs.commit();
  (outputs.takes_standard_output() ? context.err : context.out)
      << (arguments.json ? report.json() + '\n' : report.words());
  return ExitStatus::success;
}

}  // namespace fleetpact::cli
