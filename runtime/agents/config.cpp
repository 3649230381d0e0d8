#include "runtime/agents/config.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "geometry/plane/floor_plan.hpp"
#include "protocol/jobs/adapter.hpp"
#include "protocol/methods/set_up.hpp"
#include "protocol/motion/vehicle/adapter.hpp"
#include "protocol/motion/vehicle/robot.hpp"
#include "runtime/record/codecs.hpp"

namespace fleetpact::agents {
namespace {

/// A round lasts a share of a tick, and a network needs some milliseconds.
constexpr int kMostRounds = 10;

/// A method is set up for a fleet, whose robots have to stand somewhere.
Point roomy_place(const FloorPlan& floor) {
  constexpr int kSamples = 32;
  Point best;
  double most = -1;
  for (int row = 0; row < kSamples; ++row) {
    for (int column = 0; column < kSamples; ++column) {
      const Point size = floor.bounds().size() / kSamples;
      const Point place = floor.bounds().low + Point{(column + 0.5) * size.x, (row + 0.5) * size.y};
      if (const double room = floor.clearance(place); room > most) {
        best = place;
        most = room;
      }
    }
  }
  return best;
}

FleetMethod set_up_for(const MethodInfo& info, Setting setting, std::span<const Body> kinds) {
  const Pose start{roomy_place(*setting.map.plane)};
  std::vector<Mission> fleet;
  // Twice, since a range is worked out for pairs of robots.
  for (const Body& body : kinds) fleet.insert(fleet.end(), 2, {"of the fleet", body, start, {}, {}});
  setting.range = std::max(setting.range, vehicle::range_needed(fleet, setting.vehicles->position_error));
  std::unique_ptr<Method> method = set_up_method(info, setting, fleet);
  if (!setting.stations.empty()) {
    for (Mission& robot : fleet) robot = vehicle::as_a_disc(robot, setting);
    method = jobs::with_jobs(std::move(method), setting, fleet);
  }
  return {std::move(method), setting.range};
}

Terms terms_of(const std::string& method, const Setting& setting) {
  using wire::encode;
  return {hash_bytes(encode(setting.map)), hash_bytes(encode(setting.stations)),
          hash_bytes(method + encode(setting.arbiter) + encode(setting.seed) + encode(setting.tick_seconds) +
                     encode(setting.hold_goals) + encode(setting.rounds) + encode(setting.options) +
                     encode(setting.vehicles->position_error))};
}

}  // namespace

Config configure(const Scenario& scenario, const Registry& registry, const OutsideBodies& bodies,
                 const std::string& robot, std::uint64_t agent) {
  const MethodInfo& method = require_ability(registry, scenario.method, &Abilities::live_goals);
  if (method.habitat == Habitat::grid)
    throw BadInput(method.name + " would lay a lattice for a fixed fleet, which agents do not have");
  Config config;
  config.setting = scenario.setting;
  config.setting.lockstep = false;
  config.setting.rounds = std::min(config.setting.rounds, kMostRounds);
  config.setting.vehicles = {bodies.position_error, scenario.setting.range, fmt::format("{:016x}-", agent)};
  config.terms = terms_of(method.name, config.setting);
  config.set_up = [method, setting = config.setting](std::span<const Body> kinds) {
    return set_up_for(method, setting, kinds);
  };
  for (std::size_t at = 0; at < scenario.robots.size(); ++at) {
    const Mission& mission = config.listed[key_of(bodies.vehicles[at])] = scenario.robots[at];
    if (mission.name == kArbiterRobot) throw BadInput("'arbiter' is the central arbiter; rename that robot");
    if (mission.name != robot) continue;
    config.mission = mission;
    config.vehicle = key_of(bodies.vehicles[at]);
  }
  if (robot == kArbiterRobot) {
    if (!config.setting.has_central_arbiter())
      throw BadInput("--robot arbiter needs a scenario whose arbiter is central or hybrid");
    config.mission.name = config.vehicle = robot;
  }
  if (config.vehicle.empty()) throw BadInput(fmt::format("the scenario has no robot '{}'", robot));
  return config;
}

std::string difference(const Terms& ours, const Terms& theirs) {
  if (ours.map != theirs.map) return "another map";
  if (ours.stations != theirs.stations) return "other stations";
  if (ours.rules == theirs.rules) return "";
  return "another method, arbiter, options, seed, tick, hold_goals, radio.rounds or position_error";
}

}  // namespace fleetpact::agents
