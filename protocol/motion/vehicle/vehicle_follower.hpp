#pragma once

#include <vector>

#include "protocol/motion/follower.hpp"
#include "protocol/motion/vehicle/cleared_path.hpp"

namespace fleetpact::vehicle {

/// An outside vehicle keeps to its limits by itself, and brakes along its base. So this only says how far it
/// may go, and keeps track of where it and the end of its base are on the path. The BaseGuard sees to its
/// safety.
class VehicleFollower final : public Follower {
 public:
  explicit VehicleFollower(double longest_move) : longest_move_(longest_move) {}

  void sense(const Senses& senses) override;
  void follow(Path path, double hint) override;
  /// The vehicle turns back only once it has stopped.
  void drive_to(double target, Effects& effects) override;
  bool depends_on(double /*old_limit*/, double /*new_limit*/) const override { return true; }
  void preview(const std::function<std::vector<Point>(Point)>& beyond, Effects& effects) const override;

  const Path& path() const override { return path_; }
  bool on_path() const override { return on_path_; }
  double at() const override { return at_; }
  double stopping_point() const override { return stop_; }
  double clearance_needed(double ticks) const override;
  bool can_halt() const override { return to_go() == 0; }
  const std::vector<RobotId>& held_up_by() const override { return odometer_.held_up_by; }

 private:
  Pose pose() const override { return pose_; }
  double to_go() const { return odometer_.released - odometer_.driven; }

  double longest_move_;
  Path path_;
  bool on_path_ = false;
  Pose pose_;
  bool can_move_ = true;
  Odometer odometer_;
  double at_ = 0;
  double stop_ = 0;  ///< The end of the base.
  double target_ = 0;
  double direction_ = 1;  ///< -1 while it backs up.
};

}  // namespace fleetpact::vehicle
