#include "protocol/methods/set_up.hpp"

#include <fmt/core.h>

#include <string>
#include <unordered_set>
#include <utility>

#include "geometry/graph/lane_planner.hpp"
#include "protocol/jobs/adapter.hpp"
#include "protocol/motion/lattice/adapter.hpp"
#include "protocol/motion/lattice/layout.hpp"
#include "protocol/motion/vehicle/adapter.hpp"
#include "protocol/safety/zone_guard.hpp"

namespace fleetpact {
namespace {

std::vector<Body> kinds_of_body(std::span<const Mission> fleet) {
  std::vector<Body> kinds;
  std::unordered_set<std::string> seen;
  for (const Mission& robot : fleet) {
    if (seen.insert(wire::encode(robot.body)).second) kinds.push_back(robot.body);
  }
  return kinds;
}

}  // namespace

SafeRange range_needed(const MethodInfo& method, const Setting& setting, std::span<const Mission> fleet) {
  if (method.habitat == Habitat::grid)
    return lattice::range_needed(fleet, setting.tick_seconds, setting.sensor_error);
  if (method.perception == Perception::range_sensor) return {};
  return smallest_safe_range(fleet, setting.tick_seconds, setting.sensor_error);
}

std::string range_refusal(const SafeRange& needed, std::span<const Mission> fleet) {
  return fmt::format(
      "robots '{}' and '{}' could sense each other too late to stop; the smallest safe range for their size, "
      "speed and accel is {} m",
      fleet[needed.first].name, fleet[needed.second].name, needed.metres);
}

namespace {

void check_lanes(const MethodInfo& method, const Setting& setting, std::span<const Mission> fleet) {
  require_ability({method}, method.name, &Abilities::lanes);
  if (setting.vehicles) throw BadInput("outside vehicles cannot be kept to lanes; simulate the bodies");
  if (const ZoneRange needed = zone_range(setting, fleet); setting.range < needed.metres)
    throw BadInput("radio.range: " + needed.refusal);
}

std::unique_ptr<Method> set_up_for_bodies(const MethodInfo& method, Setting setting,
                                          std::span<const Mission> fleet) {
  if (setting.map.plane) {
    if (const SafeRange needed = range_needed(method, setting, fleet); setting.range < needed.metres) {
      throw BadInput("radio.range: " + range_refusal(needed, fleet));
    }
    if (setting.map.lanes) check_lanes(method, setting, fleet);
    setting.bodies = kinds_of_body(fleet);
    if (!setting.planner) setting.planner = planner_for(setting.map, zone_margin(setting.sensor_error));
  } else if (method.habitat == Habitat::plane) {
    throw BadInput(fmt::format("{} runs in the plane; pass the map through with_plane()", method.name));
  }
  if (method.check_fleet) method.check_fleet(setting, fleet);
  if (setting.map.plane && method.habitat == Habitat::grid)
    return lattice::on_a_lattice(method, setting, fleet);
  if (method.perception == Perception::range_sensor) {
    setting.map = {};
    setting.planner.reset();
  }
  return method.set_up(setting);
}

}  // namespace

std::unique_ptr<Method> set_up_method(const MethodInfo& method, Setting setting,
                                      std::span<const Mission> fleet) {
  if (!setting.vehicles && method.abilities.live_goals && jobs::has_work(setting, fleet)) {
    return jobs::with_jobs(set_up_for_bodies(method, setting, jobs::with_stations_as_goals(setting, fleet)),
                           setting, fleet);
  }
  if (!setting.vehicles) return set_up_for_bodies(method, std::move(setting), fleet);
  if (setting.sensor_error > 0) {
    throw BadInput(
        "sensors.error is for simulated bodies; outside vehicles report their own positions, so use "
        "bodies.position_error");
  }
  return vehicle::on_vehicles(setting, fleet, [&](Setting inner, std::span<const Mission> discs) {
    // The radio reaches as far as bases need, which is more than a method has any use for.
    inner.range = std::max(inner.vehicles->range, range_needed(method, inner, discs).metres);
    return set_up_for_bodies(method, std::move(inner), discs);
  });
}

}  // namespace fleetpact
