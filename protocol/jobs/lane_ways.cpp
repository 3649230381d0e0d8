#include "protocol/jobs/lane_ways.hpp"

#include <map>
#include <utility>

namespace fleetpact::jobs {

std::optional<double> LaneWay::from(Point start) const {
  std::call_once(computed_, [this] { field_.emplace(lanes_, place_, top_speed_, open_); });
  const double seconds = field_->seconds_from(start);
  return seconds < kInfinity ? std::optional(seconds * top_speed_) : std::nullopt;
}

double spur_length(const LaneMap& lanes, LaneMap::Index node) {
  double length = 0;
  for (LaneMap::Index inner = node;;) {
    std::map<LaneMap::Index, double> onward;
    for (const LaneMap::Index lane : lanes.leaving(node)) onward[lanes.lanes()[lane].to] = lanes.length(lane);
    for (const LaneMap::Index lane : lanes.entering(node))
      onward[lanes.lanes()[lane].from] = lanes.length(lane);
    onward.erase(inner);
    if (onward.size() != 1) return length;
    length += onward.begin()->second;
    inner = std::exchange(node, onward.begin()->first);
  }
}

}  // namespace fleetpact::jobs
