#pragma once

#include "protocol/methods/pact/polyline.hpp"
#include "protocol/motion/safe_driver.hpp"

namespace fleetpact::pact {

/// Drives a body along one way after another, under the safety guard. A way starts where the body would
/// come to rest, so that it can take a new one at any speed.
class Steering {
 public:
  /// `setting` must outlive it.
  Steering(RobotId id, const Body& body, const Setting& setting) : driver_(id, body, setting) {}

  /// Once in each tick, before anything else.
  void sense(const Senses& senses);

  /// False after a restart, until the body has stopped.
  bool is_ready() const { return driver_.on_path() || driver_.can_halt(); }
  bool is_on_way() const { return driver_.on_path(); }
  Point rest() const { return rest_.position; }
  double longest_move() const { return driver_.dynamics().longest_move(); }
  bool has_finished() const;
  /// What is left of its way, from rest() on. It may leave out what lies beyond `length`.
  Polyline ahead(double length = kInfinity) const;
  const std::vector<RobotId>& held_up_by() const { return driver_.held_up_by(); }

  /// With `turns`, a polygon turns on the spot to face along the way. Otherwise it keeps its heading.
  void take(const Polyline& way, bool turns);
  /// Goes up to `grant` beyond rest().
  void drive(double grant, Effects& effects) { driver_.advance(rest_arc_ + grant, effects); }

 private:
  SafeDriver driver_;
  Pose rest_;
  double rest_arc_ = 0;
};

}  // namespace fleetpact::pact
