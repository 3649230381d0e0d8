#pragma once

#include "protocol/motion/follower.hpp"
#include "protocol/safety/plane_guard.hpp"

namespace fleetpact::lattice {

/// Takes a body on short straight walks, within its own space.
class Walker {
 public:
  /// What to do when a neighbour is in the way.
  enum class IfBlocked : bool { wait, go_back };

  /// It bears with a neighbour for `patience` ticks.
  Walker(RobotId self, const Body& body, const Setting& setting, std::int64_t patience)
      : follower_(Follower::make(self, body, setting)), shape_(body.shape()), patience_(patience) {}

  /// Once in each tick, before anything else.
  void sense(const Senses& senses);
  /// Only while is_idle().
  void walk_to(Point place, IfBlocked if_blocked);
  /// Gives up a walk. The body must be able to halt.
  void halt() { target_.reset(); }
  /// Commands this tick's motion.
  void drive(Effects& effects);

  bool is_idle() const { return !target_ && follower_->can_halt(); }
  bool is_blocked() const { return target_ && blocked_ > 0; }

  bool can_halt() const { return follower_->can_halt(); }

 private:
  std::unique_ptr<Follower> follower_;
  Shape shape_;
  std::int64_t patience_;

  Pose pose_;
  std::optional<double> target_;  ///< The arc length that it walks to.
  IfBlocked if_blocked_ = IfBlocked::wait;
  std::int64_t blocked_ = 0;  ///< Ticks in a row.
};

}  // namespace fleetpact::lattice
