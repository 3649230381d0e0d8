#include "protocol/set_up.hpp"

#include <fmt/core.h>

#include <string>
#include <unordered_set>
#include <utility>

#include "geometry/plane/planner.hpp"
#include "protocol/floor/plane_floor.hpp"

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

void check_range(const Setting& setting, std::span<const Mission> fleet) {
  const SafeRange safe = smallest_safe_range(fleet, setting.tick_seconds);
  if (setting.range >= safe.metres) return;
  throw BadInput(
      fmt::format("radio.range is {} m, so robots '{}' and '{}' could sense each other too late to stop; the "
                  "smallest safe "
                  "range is {} m, or lower their speed",
                  setting.range, fleet[safe.first].name, fleet[safe.second].name, safe.metres));
}

}  // namespace

Map map_for(const MethodInfo& method, Map map) {
  return method.habitat == Habitat::plane ? with_plane(std::move(map)) : map;
}

std::unique_ptr<Method> set_up_method(const MethodInfo& method, Setting setting,
                                      std::span<const Mission> fleet) {
  if (setting.map.plane) {
    if (method.habitat == Habitat::grid) throw BadInput(fmt::format("{} needs a grid map", method.name));
    check_range(setting, fleet);
    setting.bodies = kinds_of_body(fleet);
    if (!setting.planner) setting.planner = built_in_planner(setting.map.plane);
  } else if (method.habitat == Habitat::plane) {
    throw BadInput(fmt::format("{} runs in the plane; pass the map through with_plane()", method.name));
  }
  if (method.check_fleet) method.check_fleet(setting, fleet);
  return method.set_up(setting);
}

}  // namespace fleetpact
