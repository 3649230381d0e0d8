// What can be reached from where along a site's lanes, and how soon.
#pragma once

#include <optional>
#include <vector>

#include "geometry/graph/lane_map.hpp"
#include "geometry/map.hpp"

namespace fleetpact {

/// The parts of lanes that a body at `place` is on: the nearest, and all that are as near.
std::vector<LaneMap::Spot> spots_under(const LaneMap& lanes, Point place);

/// The node that `place` stands for, as a start, a goal or a station, if one is within `tolerance`.
std::optional<LaneMap::Index> node_near(const LaneMap& lanes, Point place, double tolerance);
/// On a node, facing along the first lane that leaves it, or else the first that enters it.
Pose pose_on(const LaneMap& lanes, LaneMap::Index node);

/// By lane: whether a disc of that radius drives along it clear of the walls. `map` has lanes.
std::vector<bool> lanes_wide_enough(const Map& map, double radius);

/// Of each connected piece of the `open` lanes, the most nodes that can all reach each other. The largest
/// comes first. From any other node a robot cannot get to these, or not back.
std::vector<std::vector<LaneMap::Index>> main_parts(const LaneMap& lanes, const std::vector<bool>& open);

/// The least time to one place on the lanes, from anywhere on them.
class LaneField {
 public:
  /// `lanes` must outlive it. With `open`, only those lanes may be used.
  LaneField(const LaneMap& lanes, Point goal, double top_speed, std::vector<bool> open = {});

  /// Both are infinite if there is no way.
  double seconds_from(LaneMap::Index node) const { return seconds_[node]; }
  double seconds_from(Point place) const;

 private:
  bool is_open(LaneMap::Index lane) const { return open_.empty() || open_[lane]; }
  double seconds_along(LaneMap::Index lane, double metres) const;

  const LaneMap& lanes_;
  Point goal_;
  double top_speed_;
  std::vector<bool> open_;
  std::vector<LaneMap::Spot> ends_;
  std::vector<double> seconds_;
};

}  // namespace fleetpact
