#include "runtime/vda5050/outside.hpp"

#include <fmt/core.h>

#include <random>

#include "geometry/plane/floor_plan.hpp"
#include "runtime/vda5050/drive.hpp"
#include "runtime/vda5050/gateway.hpp"

namespace fleetpact {
namespace {

/// Not from the seed: a vehicle has to tell this run's orders from those of the same scenario before.
std::string draw_prefix() {
  std::random_device device;
  return fmt::format("{:08x}{:08x}-", device(), device());
}

}  // namespace

void check_vehicles(const Scenario& scenario, const Registry& registry, const OutsideBodies& bodies) {
  require_ability(registry, scenario.method, &Abilities::any_body);
  const auto radius_of = [&](const Mission& robot) {
    return SafetyMargins(robot.body, bodies.position_error).radius();
  };
  for (const Mission& robot : scenario.robots) {
    if (robot.route)
      throw BadInput(fmt::format("robot '{}': a vehicle cannot keep to a 'route'; use 'goals'", robot.name));
    const auto refusal = [&](Point goal, const std::string& obstacle, double least) {
      return BadInput(fmt::format(
          "robot '{}': its goal [{:g}, {:g}] is too near {}; with its position_error it needs {:.3g} m",
          robot.name, goal.x, goal.y, obstacle, least));
    };
    for (const Point goal : robot.goals) {
      if (scenario.setting.map.plane->clearance(goal) < radius_of(robot))
        throw refusal(goal, "a wall", radius_of(robot));
    }
    if (robot.goals.empty() || !scenario.setting.hold_goals) continue;
    for (const Mission* other = scenario.robots.data(); other != &robot; ++other) {
      const double least = radius_of(robot) + radius_of(*other);
      if (!other->goals.empty() && distance(robot.goals.back(), other->goals.back()) < least)
        throw refusal(robot.goals.back(), "that of robot '" + other->name + "'", least);
    }
  }
}

Summary run_on_vehicles(Scenario scenario, const Registry& registry, const OutsideBodies& bodies,
                        const FleetFactory& make_fleet, GoalSource* source, const RunOptions& options) {
  check_vehicles(scenario, registry, bodies);
  vehicles::prepare(scenario, bodies.position_error, draw_prefix());
  vehicles::Gateway gateway(scenario, bodies, options);
  return vehicles::drive(scenario, registry, bodies, gateway, make_fleet, source, options);
}

}  // namespace fleetpact
