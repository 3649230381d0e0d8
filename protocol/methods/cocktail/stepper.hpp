#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "protocol/methods/cocktail/collision_front.hpp"

namespace fleetpact::cocktail {

/// Turns a way into a step that the collision front admits, and carries it out over the step cycle.
class Stepper {
 public:
  /// The rules must outlive it.
  Stepper(const Rules& rules, const Body& body);

  const Dynamics& dynamics() const { return dynamics_; }

  /// Whether a step cycle begins, and so `begin` is due.
  bool is_due(const Senses& senses) const { return senses.can_move && senses.tick >= next_look_; }
  /// Chooses the longest safe step along `way` that lets the body stop by its end. Returns its length.
  double begin(const Senses& senses, std::span<const VisibleObject> objects, Point way);
  /// In every tick. It does not look at the scan.
  std::optional<Pose> motion(const Senses& senses);

 private:
  Stride longest_stride(const CollisionFront& front, Point way, Point last_move, std::int64_t ticks) const;
  /// The longest move that it can make in each of `ticks`, and then stop within `length`.
  double pace(double length, std::int64_t ticks) const;

  const Rules& rules_;
  Dynamics dynamics_;
  double r_v_;
  std::int64_t cycle_;
  Tick next_look_;
  Stride left_{{}, 0};  ///< Of the current step.
  Tick expected_tick_;
  Point expected_place_;
};

}  // namespace fleetpact::cocktail
