// The coordination space of two robots has the steps of one along x and of the other along y. Its obstacles
// are the connected regions in which the two would collide.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "geometry/plane/critical_section.hpp"
#include "protocol/core/weak_cache.hpp"
#include "protocol/methods/rmtrack/trajectory.hpp"

namespace fleetpact::rmtrack {

using Obstacle = CriticalSection;
/// Definition 2: the steps that one robot takes within an obstacle, from s(c) = first to f(c) = last() + 1.
using CollisionSegment = CriticalSection::Side;
/// Side 0 of each obstacle belongs to the robot with the lower id.
using CoordinationSpace = std::vector<Obstacle>;

/// Which side of their obstacles is `own`'s.
constexpr std::size_t side_of(RobotId own, RobotId other) { return own < other ? 0 : 1; }

/// The gap that two robots keep, so that neither cutting a corner nor the safety guard brings them to a stop.
double clearance_between(const Shape& a, const Shape& b);

CoordinationSpace coordination_space(const Track& a, const Track& b);

/// The geometry that the minds of one process share.
class Atlas {
 public:
  std::shared_ptr<const Track> track(const Trajectory& trajectory) const;
  /// Null if it has no obstacle.
  std::shared_ptr<const CoordinationSpace> space(const Track& a, const Track& b) const;

 private:
  mutable WeakCache<TrajectoryId, Track> tracks_;
  mutable WeakCache<std::pair<TrajectoryId, TrajectoryId>, CoordinationSpace> spaces_;
};

}  // namespace fleetpact::rmtrack
