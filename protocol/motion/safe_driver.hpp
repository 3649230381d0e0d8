#pragma once

#include "protocol/motion/driver.hpp"

namespace fleetpact {

/// A Driver that cannot be made to leave the robot's own space: it puts every motion to the safety guard.
/// Every method that follows paths drives with one.
class SafeDriver : private Driver {
 public:
  /// `plan` is as for a Driver.
  SafeDriver(RobotId self, const Body& body, double tick_seconds, const FloorPlan* plan)
      : Driver(body, tick_seconds, plan), guard_(self, body, tick_seconds) {}
  /// `setting` has a plane, and must outlive it.
  SafeDriver(RobotId self, const Body& body, const Setting& setting)
      : SafeDriver(self, body, setting.tick_seconds, setting.map.plane.get()) {}

  /// Once in each tick, before anything else.
  void sense(const Senses& senses) {
    guard_.open(senses);
    Driver::sense(senses);
  }
  void drive_to(double target, Effects& effects) { Driver::drive_to(target, &guard_, effects); }
  void advance(double limit, Effects& effects) { Driver::advance(limit, &guard_, effects); }

  const Dynamics& dynamics() const { return guard_.dynamics(); }

  using Driver::at, Driver::follow, Driver::on_path, Driver::path;
  using Driver::can_halt, Driver::finished, Driver::stopping_point;
  using Driver::commanded_stop, Driver::held_up_by, Driver::next_without_command;

 private:
  PlaneGuard guard_;
};

}  // namespace fleetpact
