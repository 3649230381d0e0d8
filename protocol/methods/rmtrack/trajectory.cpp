#include "protocol/methods/rmtrack/trajectory.hpp"

#include <algorithm>
#include <utility>

#include "geometry/hash.hpp"

namespace fleetpact::rmtrack {
namespace {

/// A robot waits up to one step sooner than it must, so steps are short beside its body.
double longest_step(const Trajectory& trajectory) {
  constexpr double kMostSteps = 4096;
  return std::max(trajectory.body.reach() / 2, trajectory.path.length() / kMostSteps);
}

}  // namespace

TrajectoryId Trajectory::id() const { return TrajectoryId{hash_bytes(wire::encode(*this))}; }

Track::Track(Trajectory trajectory)
    : trajectory_(std::move(trajectory)),
      id_(trajectory_.id()),
      envelope_(trajectory_.body.shape(), trajectory_.path, longest_step(trajectory_)) {}

PathStep Track::step_at(double arc) const {
  // A robot that waits at the end of a step must not round into the next.
  constexpr double kRounding = 1e-7;
  return arc >= path().length() - kRounding ? last() : envelope_.stretch_at(std::max(0.0, arc - kRounding));
}

}  // namespace fleetpact::rmtrack
