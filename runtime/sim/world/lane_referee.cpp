#include "runtime/sim/world/lane_referee.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "geometry/graph/lane_map.hpp"

namespace fleetpact {
namespace {

/// A step may lead from one lane to another, and is in order if it is so on either.
std::string breach_of_step(const LaneMap& lanes, Point from, Point to, double tick_seconds) {
  constexpr double kRounding = 1e-6;
  if (distance(from, to) <= kRounding) return {};
  const auto at = [to](std::string_view what) {
    return fmt::format("{} at ({:.2f}, {:.2f})", what, to.x, to.y);
  };
  std::vector<LaneMap::Spot> spots = lanes.spots_near(to);
  if (spots.empty()) return at("leaves the lanes");
  std::ranges::copy(lanes.spots_near(from), std::back_inserter(spots));
  double limit = 0;
  for (const LaneMap::Spot& spot : spots) {
    if (dot(to - from, spot.segment.to - spot.segment.from) > 0)
      limit = std::max(limit, lanes.lanes()[spot.lane].speed.value_or(kInfinity));
  }
  if (limit == 0) return at("drives against a one-way lane");
  if (distance(from, to) <= (limit * tick_seconds) + kRounding) return {};
  return at(fmt::format("exceeds the limit of {:g} m/s", limit));
}

}  // namespace

std::vector<std::string> lane_breaches(const Scenario& scenario, std::span<const BodyState> before,
                                       std::span<const BodyState> after) {
  const LaneMap& lanes = *scenario.setting.map.lanes;
  std::vector<std::string> breaches;
  std::map<LaneMap::Index, std::vector<std::size_t>> occupants;
  for (std::size_t robot = 0; robot < after.size(); ++robot) {
    const Point place = after[robot].pose.position;
    breaches.push_back(
        breach_of_step(lanes, before[robot].pose.position, place, scenario.setting.tick_seconds));
    for (const LaneMap::Index zone : lanes.zones_near(place)) occupants[zone].push_back(robot);
  }
  for (const auto& [zone, robots] : occupants) {
    for (const std::size_t robot : robots) {
      if (robots.size() < 2 || before[robot].pose.position == after[robot].pose.position) continue;
      breaches[robot] = fmt::format("is in the zone '{}' with {}", lanes.zones()[zone].name,
                                    scenario.robots[robots[robot == robots[0] ? 1 : 0]].name);
    }
  }
  return breaches;
}

}  // namespace fleetpact
