#pragma once

#include "protocol/methods/pact/polyline.hpp"
#include "protocol/motion/follower.hpp"
#include "protocol/safety/plane_guard.hpp"

namespace fleetpact::pact {

/// Drives a body along one way after another, under the safety guard. A way starts where the body would
/// come to rest, so that it can take a new one at any speed.
class Steering {
 public:
  /// `setting` must outlive it.
  Steering(RobotId id, const Body& body, const Setting& setting)
      : follower_(Follower::make(id, body, setting)),
        swing_(body.shape().swing()),
        longest_move_(body.speed * setting.tick_seconds) {}

  /// Once in each tick, before anything else.
  void sense(const Senses& senses);

  /// False after a restart, until the body has stopped.
  bool is_ready() const { return follower_->on_path() || follower_->can_halt(); }
  bool is_on_way() const { return follower_->on_path(); }
  Point rest() const { return rest_.position; }
  double longest_move() const { return longest_move_; }
  bool has_finished() const;
  /// What is left of its way, from rest() on. It may leave out what lies beyond `length`.
  Polyline ahead(double length = kInfinity) const;
  const std::vector<RobotId>& held_up_by() const { return follower_->held_up_by(); }

  /// With `turns`, a polygon turns on the spot to face along the way. Otherwise it keeps its heading.
  void take(const Polyline& way, bool turns);
  /// Goes up to `grant` beyond rest().
  void drive(double grant, Effects& effects) { follower_->advance(rest_arc_ + grant, effects); }

 private:
  std::unique_ptr<Follower> follower_;
  double swing_;
  double longest_move_;
  Pose rest_;
  double rest_arc_ = 0;
};

}  // namespace fleetpact::pact
