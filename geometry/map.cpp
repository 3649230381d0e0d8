#include "geometry/map.hpp"

#include "geometry/graph/lane_map.hpp"
#include "geometry/plane/floor_plan.hpp"

namespace fleetpact {
namespace {

Polygon open_plan_round(const LaneMap& lanes) {
  constexpr double kMargin = 100;
  const auto [low, high] = lanes.bounds().grown(kMargin);
  return {low, {high.x, low.y}, high, {low.x, high.y}};
}

}  // namespace

Map with_plane(Map map) {
  if (!map.plane) map.plane = std::make_shared<const FloorPlan>(Raster{.cells = map.grid});
  return map;
}

Map on_lanes(std::shared_ptr<const LaneMap> lanes, std::shared_ptr<const FloorPlan> floor) {
  if (!floor) floor = std::make_shared<const FloorPlan>(Outlines{open_plan_round(*lanes)});
  return {.plane = std::move(floor), .lanes = std::move(lanes)};
}

bool is_open_plan(const Map& map) {
  const Outlines* outlines = map.lanes ? std::get_if<Outlines>(&map.plane->source()) : nullptr;
  return outlines != nullptr && outlines->obstacles.empty() &&
         outlines->boundary == open_plan_round(*map.lanes);
}

}  // namespace fleetpact
