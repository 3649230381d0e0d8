// The safety guard of the plane. Whatever a method wants and whatever the radio does, a robot that makes
// only the moves that this admits collides with nobody who does the same.
//
// - Each body can stop within its braking envelope (braking.hpp), which its neighbours can sense.
// - Between two envelopes lies a front: for each pair of their convex pieces, the line along the middle of
//   the widest strip between them. Both robots work out the same lines, without a word.
// - A robot's own space is its side of every front. It makes a move only if the move, and its envelope after
//   it, lie in its own space.
// - Otherwise it commands nothing, and its body brakes as it would in a crash or a stall: inside the
//   envelope that it has, which is on its side of every front.
#pragma once

#include <span>
#include <vector>

#include "protocol/core/method.hpp"
#include "protocol/core/mind.hpp"
#include "protocol/safety/braking.hpp"

namespace fleetpact {

/// Robots that push towards each other come to rest this far apart, in metres.
inline constexpr double kStandoff = 1e-3;

class PlaneGuard {
 public:
  PlaneGuard(RobotId self, const Body& body, double tick_seconds);

  /// Once in each tick, before anything else.
  void open(const Senses& senses);

  /// Whether a move to `next` keeps to the robot's own space. It says nothing of walls or limits, and
  /// relies on braking that stays within the envelope, as a Follower's does.
  bool admits(const Pose& next) const;
  /// The neighbours whose fronts a move to `next` would cross, in order.
  std::vector<RobotId> objectors(const Pose& next) const;

  const Dynamics& dynamics() const { return dynamics_; }

 private:
  /// The limit that one neighbour sets one piece of this robot: dot(p, normal) <= limit for its points p.
  struct Front {
    RobotId neighbour{};
    std::size_t piece = 0;
    Point normal;
    double limit = 0;

    bool is_crossed_by(const Region& claim) const;
  };

  void add_fronts(const Region& own, const SensedBody& other);
  /// For each piece, what it sweeps in the move and then its envelope.
  Region claim(const Pose& next) const;

  RobotId self_;
  Dynamics dynamics_;
  double tick_seconds_;

  Pose pose_;
  std::vector<Front> fronts_;
};

/// Two robots that do not yet sense each other must both be able to move, and then to stop.
struct SafeRange {
  double metres = 0;
  /// The two that need it, as places in the fleet.
  std::size_t first = 0;
  std::size_t second = 0;

  /// It rounds up to a centimetre, so that the figure in a refusal is short and is itself accepted.
  void raise_to(double least) { metres = std::max(metres, std::ceil((least * 100) - 1e-6) / 100); }
};

/// It is 0 for a fleet of one.
SafeRange smallest_safe_range(std::span<const Mission> fleet, double tick_seconds);

}  // namespace fleetpact
