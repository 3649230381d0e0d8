#include "tools/cli/check_command.hpp"

#include <algorithm>
#include <ostream>

#include "geometry/graph/lane_planner.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/fleets/read_bodies.hpp"
#include "tools/output/wording.hpp"

namespace fleetpact::cli {
namespace {

/// Such a scenario is valid, and a run will call it unsolvable, but it is seldom what its author meant.
void warn_of_walled_off_goals(const Scenario& scenario, std::ostream& err) {
  const Map& map = scenario.setting.map;
  const std::shared_ptr<const Planner> planner = map.plane ? planner_for(map) : nullptr;
  const auto is_walled_off = [&](const Mission& robot) {
    Pose from = robot.start;
    return !robot.route && std::ranges::any_of(robot.goals, [&](Point goal) {
      if (!planner) return !map.grid->connected(cell_at(robot.start.position), cell_at(goal));
      const Plan plan = planner->plan({robot.body.shape(), from, goal});
      if (map.lanes && plan.found()) from = plan.path.poses().back();  // There may be no way back.
      return plan.outcome == Plan::Outcome::infeasible;
    });
  };
  const auto first = std::ranges::find_if(scenario.robots, is_walled_off);
  if (first == scenario.robots.end()) return;
  err << "fleetpact: warning: " << (map.lanes ? "the lanes" : "walls") << " cut "
      << counted(std::ranges::count_if(scenario.robots, is_walled_off), "robot")
      << " off from a goal, starting with " << in_quotes(first->name) << '\n';
}

}  // namespace

ExitStatus check_command(const CheckArguments& arguments, const Context& context) {
  const Node document = assemble_document(arguments.scenario.source());
  std::vector<std::string> warnings;
  const Scenario scenario = read_scenario_for_any_bodies(document, context.methods, &warnings);
  context.warn(warnings);
  if (!read_bodies(document, scenario, context.methods)) warn_of_walled_off_goals(scenario, context.err);
  context.out << "Valid: " << describe(scenario) << ".\n";
  return ExitStatus::success;
}

}  // namespace fleetpact::cli
