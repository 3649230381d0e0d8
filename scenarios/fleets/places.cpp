#include "scenarios/fleets/places.hpp"

#include <fmt/core.h>

#include "geometry/graph/lane_reach.hpp"
#include "scenarios/document/text.hpp"

namespace fleetpact {
namespace {

Pose pose_of_node(const Field& name, const LaneMap& lanes) {
  if (const auto node = lanes.node_named(name.text())) return pose_on(lanes, *node);
  std::vector<std::string_view> names;
  for (const LaneMap::Node& node : lanes.nodes()) names.emplace_back(node.name);
  for (const LaneMap::Station& station : lanes.stations()) names.emplace_back(station.name);
  const std::optional<std::string_view> near = near_word(name.text(), names);
  name.fail(fmt::format("there is no node or station {}; {}", in_quotes(name.text()),
                        near ? fmt::format("did you mean {}?", in_quotes(*near))
                             : "`fleetpact map FILE --json` lists the map's"));
}

}  // namespace

bool Places::is_name(const Field& place) const {
  return place.node().is_scalar() && (lanes_ != nullptr || !stations_.empty());
}

Pose Places::pose(const Field& place) const {
  if (is_name(place))
    return lanes_ == nullptr || stations_.has(place.text()) ? stations_.pose_of(place)
                                                            : pose_of_node(place, *lanes_);
  const Pose given = place.pose();
  if (lanes_ == nullptr) return given;
  const LaneMap::Node& node = lanes_->nodes()[lanes_->nearest_node(given.position)];
  if (distance(node.at, given.position) <= kGoalTolerance) return {node.at, given.heading};
  place.fail(fmt::format("[{:g}, {:g}] is not on a node; the nearest is {}, at [{:.2f}, {:.2f}]",
                         given.position.x, given.position.y, in_quotes(node.name), node.at.x, node.at.y));
}

Point Places::point(const Field& place) const {
  if (!is_name(place)) place.point();  // It refuses a heading.
  return pose(place).position;
}

}  // namespace fleetpact
