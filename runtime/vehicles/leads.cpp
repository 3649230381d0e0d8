#include "runtime/vehicles/leads.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "protocol/set_up.hpp"

namespace fleetpact::vehicles {
namespace {

void require_room(const Scenario& scenario, double error) {
  const auto refusal = [&](const Mission& robot, const std::string& obstacle) {
    return BadInput(
        fmt::format("robot '{}': its vehicle, at [{:.2f}, {:.2f}], is too near {} for a position_error of "
                    "{:g} m; move it",
                    robot.name, robot.start.position.x, robot.start.position.y, obstacle, error));
  };
  for (const Mission& robot : scenario.robots) {
    const double width = robot.body.reach() + error;
    if (scenario.setting.map.plane->clearance(robot.start.position) < width)
      throw refusal(robot, "a wall, or off the map,");
    for (const Mission* other = scenario.robots.data(); other != &robot; ++other) {
      if (distance(robot.start.position, other->start.position) < width + other->body.reach() + error)
        throw refusal(robot, "that of robot '" + other->name + "'");
    }
  }
}

/// Moves a lead out of the walls, and half way out of the other leads. False if it touches none.
bool nudge(Mission& lead, const Scenario& scenario) {
  Point& place = lead.start.position;
  const Point before = place;
  const auto keep_off = [&](Point obstacle, double apart, double share) {
    const double overlap = apart - distance(place, obstacle);
    if (overlap > 0) place = place + (((share * overlap) + kStandoff) * unit(place - obstacle));
  };
  for (const Mission& other : scenario.robots) {
    if (&other != &lead) keep_off(other.start.position, lead.body.radius + other.body.radius, 0.5);
  }
  keep_off(scenario.setting.map.plane->nearest_wall(place), lead.body.radius, 1);
  return place != before;
}

/// Leads are wider than what vehicles hold, so those of vehicles that an earlier run left may overlap.
void spread_out(Scenario& scenario) {
  constexpr int kMostRounds = 100;
  for (int round = 0;; ++round) {
    const Mission* moved = nullptr;
    for (Mission& lead : scenario.robots) moved = nudge(lead, scenario) ? &lead : moved;
    if (moved == nullptr) return;
    if (round == kMostRounds)
      throw BadInput(fmt::format("robot '{}': its vehicle is hemmed in; give it more room", moved->name));
  }
}

Scenario of_leads(Scenario scenario, const Registry& registry, double error) {
  require_room(scenario, error);
  Setting& setting = scenario.setting;
  for (Mission& robot : scenario.robots) {
    // A vehicle turns at a node as it sees fit, so it needs the whole disc of its reach.
    robot.body.radius = lead_radius(robot.body, error, setting.tick_seconds);
    robot.body.footprint.reset();
  }
  spread_out(scenario);
  const auto method = std::ranges::find(registry, scenario.method, &MethodInfo::name);
  if (method != registry.end())
    setting.range = std::max(setting.range, range_needed(*method, setting, scenario.robots).metres);
  return scenario;
}

}  // namespace

Leads::Leads(const Scenario& scenario, const Registry& registry, double position_error, Traffic& traffic,
             const RunOptions& options)
    : traffic_(traffic),
      scenario_(of_leads(scenario, registry, position_error)),
      stage_(scenario_, registry),
      host_(stage_, stage_.seats(),
            {options.execution, options.threads, wants_transmissions(options), wants_sketches(options)}),
      scorecard_(stage_, *this) {
  stage_.held_back.resize(stage_.bodies.size());
  record_steps();
}

void Leads::think(Decisions& decisions) {
  for (Seat seat = 0; seat < traffic_.size(); ++seat) stage_.held_back[seat] = traffic_.holds_back(seat);
  host_.think(decisions);
  stage_.step(decisions);
  record_steps();
}

void Leads::redirect(const NewGoal& change) {
  fleetpact::redirect(change, scenario_, stage_);
  host_.renew(change.robot);
  traffic_.forget_goals(change.robot);
}

void Leads::record_steps() {
  scorecard_.mark(stage_.bodies);
  for (Seat seat = 0; seat < stage_.bodies.size(); ++seat) {
    const BodyState& lead = stage_.bodies[seat];
    traffic_.record(seat, {lead.pose.position, stage_.tick, lead.goals_reached});
  }
}

}  // namespace fleetpact::vehicles
