// Drives a body along a path as fast as its limits allow. `accel` bounds the change of the velocity
// vector, so the body slows for corners. With every motion goes the way to brake from it, along the path,
// so a body that crashes, stalls or hears no more stops on its path and short of where it was told to.
// On lanes it finds the speed limits along its path in the map, and brakes in time for them, and
// for a zone that it may not enter yet.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "geometry/graph/lane_map.hpp"
#include "geometry/plane/path.hpp"
#include "protocol/motion/follower.hpp"
#include "protocol/safety/plane_guard.hpp"
#include "protocol/safety/zone_guard.hpp"

namespace fleetpact {

class SimulatedFollower final : public Follower {
 public:
  /// With a `plan`, which must outlive it, it cuts no corner into a wall. With no `self` it has no safety
  /// guard, and ignores other bodies. `lanes` must outlive it too.
  SimulatedFollower(std::optional<RobotId> self, const Body& body, double tick_seconds, const FloorPlan* plan,
                    double sensor_error = 0, const LaneMap* lanes = nullptr);

  void sense(const Senses& senses) override;
  /// If the body moves too fast to take the path, it brakes along the old one and may so leave the new one.
  void follow(Path path, double hint) override;
  using Follower::follow;
  void drive_to(double target, Effects& effects) override;
  bool depends_on(double old_limit, double new_limit) const override;

  const Path& path() const override { return path_; }
  bool on_path() const override { return on_path_; }
  double at() const override { return at_; }
  double stopping_point() const override;
  double clearance_needed(double ticks) const override;
  bool can_halt() const override;
  const std::vector<RobotId>& held_up_by() const override { return held_up_by_; }

  /// Where the body will be after this tick if it gets no command, while it brakes along its path.
  Pose next_without_command() const { return braking_.empty() ? pose_ : path_.pose_at(braking_.front()); }

 private:
  /// An arc length for each tick to come, until the body is at rest.
  using Run = std::vector<double>;

  Pose pose() const override { return pose_; }
  double longest_step(double from, double end) const;
  std::optional<std::pair<double, double>> within_reach(double from, Point move, double end) const;
  bool can_step(double from, double to) const;
  std::optional<Run> run_through(double next, double target) const;
  std::optional<Run> boldest_run(double target);
  std::vector<Pose> poses_of(const Run& run) const;
  bool resume(const Run& run);
  void locate(double hint);

  Dynamics dynamics_;
  std::optional<PlaneGuard> guard_;
  std::optional<ZoneGuard> zone_guard_;
  const FloorPlan* plan_;
  const LaneMap* lanes_;
  double tick_seconds_;
  Path path_;
  std::vector<SpeedLimit> speed_limits_;  ///< Along `path_`.
  bool has_path_ = false;

  Pose pose_;
  Point move_;
  bool can_move_ = true;
  bool on_path_ = false;
  double at_ = 0;
  Run braking_;    ///< What the body does without a new command. Empty at rest, or if it is not known.
  Run commanded_;  ///< In this tick.
  std::vector<RobotId> held_up_by_;
};

}  // namespace fleetpact
