#pragma once

#include <cstdint>
#include <vector>

#include "geometry/plane/envelope.hpp"
#include "protocol/core/mission.hpp"
#include "protocol/core/path_codec.hpp"

namespace fleetpact::rmtrack {

/// The paper's k: a place on a trajectory, from 0 to K.
using PathStep = Stretch;

/// When something was decided. It grows with the tick, and with every decision within one.
using Stamp = Ordinal<struct StampTag>;
constexpr Stamp first_stamp_of(Tick tick) { return {tick.value << 20U}; }

/// A hash of a trajectory, so that everybody names it alike.
enum class TrajectoryId : std::uint64_t {};

/// The paper's π. The times that it was planned with live on in the labels, and nothing else needs them.
struct Trajectory {
  RobotId robot{};
  Stamp issued;
  Body body;
  Path path;

  static Trajectory parked(RobotId robot, Stamp issued, const Body& body, const Pose& pose) {
    return {robot, issued, body, Path({pose}, body.shape().swing())};
  }
  TrajectoryId id() const;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.robot, self.issued, self.body, self.path);
  }
};

/// A trajectory, cut into steps.
class Track {
 public:
  explicit Track(Trajectory trajectory);

  TrajectoryId id() const { return id_; }
  const Trajectory& trajectory() const { return trajectory_; }
  const Path& path() const { return trajectory_.path; }
  const Envelope& envelope() const { return envelope_; }

  /// K, at which the robot rests at the end of its path.
  PathStep last() const { return envelope_.last(); }
  PathStep step_at(double arc) const;
  /// The arc lengths at which a step starts and ends.
  double from(PathStep step) const { return envelope_.from(step); }
  double to(PathStep step) const { return envelope_.to(step); }
  /// What the body covers at the end of the path.
  std::span<const Convex> rest() const { return envelope_.space(last()); }

 private:
  Trajectory trajectory_;
  TrajectoryId id_;
  Envelope envelope_;
};

}  // namespace fleetpact::rmtrack
