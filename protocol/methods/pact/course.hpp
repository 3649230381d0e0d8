#pragma once

#include "protocol/methods/pact/navigator.hpp"

namespace fleetpact::pact {

/// A robot's private plan for its request, which it mends after a push and does not make anew.
class Course {
 public:
  /// `navigator` must outlive it.
  explicit Course(const Navigator& navigator) : navigator_(navigator) {}

  void forget() { way_.clear(); }
  /// Keeps what is left of the plan, while the robot is pushed.
  void shelve(Polyline rest) { way_ = std::move(rest); }
  /// The shelved plan from `p` on, or all of it if `p` is not on it.
  Polyline shelved_from(Point p) const;

  /// A way for `trip` that rejoins the shelved plan, if that is near. With `mend`, it plans the first stretch
  /// anew even if the robot is still on it.
  std::optional<Polyline> plan(const Trip& trip, bool mend = false) const;
  /// Whether its navigator wants to get round a robot that stands on `transition`.
  bool would_swerve(const Polyline& transition, const Trip& trip) const;

 private:
  const Navigator& navigator_;
  Polyline way_;
};

}  // namespace fleetpact::pact
