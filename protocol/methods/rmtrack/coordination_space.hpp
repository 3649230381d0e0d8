// The coordination space of two robots has the steps of one along x and of the other along y. Its obstacles
// are the connected regions in which the two would collide.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "geometry/plane/critical_section.hpp"
#include "protocol/methods/rmtrack/trajectory.hpp"
#include "protocol/motion/clearance.hpp"
#include "protocol/motion/envelope_cache.hpp"

namespace fleetpact::rmtrack {

using Obstacle = CriticalSection;
/// Definition 2: the steps that one robot takes within an obstacle, from s(c) = first to f(c) = last() + 1.
using CollisionSegment = CriticalSection::Side;
/// Side 0 of each obstacle belongs to the robot with the lower id.
using CoordinationSpace = std::vector<Obstacle>;

/// Which side of their obstacles is `own`'s.
constexpr std::size_t side_of(RobotId own, RobotId other) { return own < other ? 0 : 1; }

/// The tracks of a run, and how far apart they are kept.
class TrackCache : public EnvelopeCache<TrajectoryId, Track> {
 public:
  explicit TrackCache(double sensor_error = 0) : least_((2 * kStandoff) + sensing_margin(sensor_error)) {}

  double clearance(const Shape& a, const Shape& b) const { return clearance_between(a, b, least_); }

 private:
  double least_;
};

CoordinationSpace coordination_space(const TrackCache& cache, const Track& a, const Track& b);

inline std::shared_ptr<const Track> shared_track(const TrackCache& cache, const Trajectory& trajectory) {
  return cache.swept(trajectory.id(), trajectory);
}
/// Null if it has no obstacle.
std::shared_ptr<const CoordinationSpace> shared_space(const TrackCache& cache, const Track& a,
                                                      const Track& b);

}  // namespace fleetpact::rmtrack
