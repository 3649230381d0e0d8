// What jobs and queues need to know of a site's lanes.
#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "geometry/graph/lane_reach.hpp"

namespace fleetpact::jobs {

/// The way to one place, worked out when it is first asked for. Any number of threads may ask.
class LaneWay {
 public:
  /// `lanes` and `open` must outlive it. A lane with a limit below `top_speed` counts as that much longer.
  LaneWay(const LaneMap& lanes, const std::vector<bool>& open, Point place, double top_speed)
      : lanes_(lanes), open_(open), place_(place), top_speed_(top_speed) {}

  /// In metres. Empty if no lanes lead there.
  std::optional<double> from(Point start) const;

 private:
  const LaneMap& lanes_;
  const std::vector<bool>& open_;
  Point place_;
  double top_speed_;
  mutable std::once_flag computed_;
  mutable std::optional<LaneField> field_;
};

/// From a node at the end of a spur back to its junction, in metres. It is 0 for any other node.
double spur_length(const LaneMap& lanes, LaneMap::Index node);

}  // namespace fleetpact::jobs
