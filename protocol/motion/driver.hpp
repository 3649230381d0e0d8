// Drives a body along a path as fast as its limits allow. `accel` bounds the change of the velocity
// vector, so the body slows for corners. With every motion goes the way to brake from it, along the path,
// so a body that crashes, stalls or hears no more stops on its path and short of where it was told to.
//
// An outside vehicle keeps to its limits by itself, and brakes along its base. It is only told how far to go.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "geometry/plane/path.hpp"
#include "protocol/motion/vehicle/cleared_path.hpp"
#include "protocol/safety/plane_guard.hpp"

namespace fleetpact {

/// Between ticks a body goes straight, and so cuts the corners of its path. A Driver keeps its outline
/// within this distance of what the path sweeps. Allow for it between paths.
inline double stray_of(const Shape& shape) { return 0.04 * shape.reach(); }

class Driver {
 public:
  /// With a `plan`, which must outlive it, it cuts no corner into a wall.
  Driver(const Body& body, double tick_seconds, const FloorPlan* plan);

  /// Once in each tick, before anything else.
  void sense(const Senses& senses);
  /// Takes a new path, on which the body should be; if in several places, then at the one nearest to the
  /// arc length `hint`. Call it before this tick's driving. If the body moves too fast to take the path, it
  /// brakes along the old one and may so leave the new one.
  void follow(Path path, double hint = 0);

  const Path& path() const { return path_; }
  /// False before it has a path. Off its path it commands nothing, so the body comes to rest.
  bool on_path() const { return on_path_; }
  /// The body's arc length, while it is on the path.
  double at() const { return at_; }
  /// The arc length at which it comes to rest if it brakes from now on: the nearest that it can promise.
  double stopping_point() const;
  /// Whether it can stay where it is.
  bool can_halt() const;
  bool finished() const { return on_path_ && at_ == path_.length() && can_halt(); }

  /// Commands this tick's motion towards the arc length `target`, ahead or behind, such that the body can
  /// stop there. If it is too late for that, the body brakes, and then comes back. The motion keeps to
  /// the own space of `guard`, unless that is null. A later call in the tick replaces an earlier one.
  void drive_to(double target, const PlaneGuard* guard, Effects& effects);
  /// The same, but it never backs up.
  void advance(double limit, const PlaneGuard* guard, Effects& effects) {
    drive_to(std::max(limit, at_), guard, effects);
  }

  /// Where the body will be after this tick if it gets no command, while it brakes along its path.
  Pose next_without_command() const { return braking_.empty() ? pose_ : path_.pose_at(braking_.front()); }
  /// stopping_point() as it will be in the next tick, if the body obeys this tick's command.
  double commanded_stop() const { return commanded_.empty() ? stopping_point() : commanded_.back(); }
  /// The neighbours whose fronts held back this tick's command.
  const std::vector<RobotId>& held_up_by() const { return held_up_by_; }

 private:
  /// An arc length for each tick to come, until the body is at rest.
  using Run = std::vector<double>;

  std::optional<std::pair<double, double>> within_reach(double from, Point move, double end) const;
  bool can_step(double from, double to) const;
  std::optional<Run> run_through(double next, double target) const;
  std::optional<Run> boldest_run(double target, const PlaneGuard* guard);
  std::vector<Pose> poses_of(const Run& run) const;
  bool resume(const Run& run);
  void locate(double hint);

  Dynamics dynamics_;
  const FloorPlan* plan_;
  Path path_;
  bool has_path_ = false;

  Pose pose_;
  Point move_;
  bool can_move_ = true;
  bool on_path_ = false;
  double at_ = 0;
  Run braking_;    ///< What the body does without a new command. Empty at rest, or if it is not known.
  Run commanded_;  ///< In this tick.
  std::vector<RobotId> held_up_by_;
  std::optional<vehicle::Reckoning> outside_;
};

}  // namespace fleetpact
