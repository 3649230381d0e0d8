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
//
// With an error in what they sense, two robots no longer work out the same line. The true envelopes still
// have one between them, though neither robot knows it. So each keeps to its side of every line that could be
// the true one, given what it senses and the bound on the error:
//
// - The true strip is at least as wide as the sensed one less the error. The robot takes half of that, or
//   nothing if that is less than nothing. So the two shares never add up to more than the strip.
// - The true normal lies in one of a few cones (possible_normals.hpp). In no direction of those may the robot
//   reach further than its envelope does now, plus its share. A move straight away from the neighbour does
//   not, so robots that are nearer than the error can still part.
// - Envelopes that truly overlap look less than the error apart to both robots. So both brake if they look
//   so, unless the envelopes are just the bodies, which do not overlap.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "protocol/core/method.hpp"
#include "protocol/core/mind.hpp"
#include "protocol/safety/braking.hpp"
#include "protocol/safety/possible_normals.hpp"

namespace fleetpact {

/// Robots that push towards each other come to rest this far apart, in metres.
inline constexpr double kStandoff = 1e-3;

class PlaneGuard {
 public:
  /// `sensor_error` is Setting::sensor_error.
  PlaneGuard(RobotId self, const Body& body, double tick_seconds, double sensor_error = 0);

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
  /// With a `cone`, it is dot(p - cone->corner, n) <= limit for each n in that.
  struct Front {
    RobotId neighbour{};
    std::size_t piece = 0;
    Point normal;
    double limit = 0;
    std::optional<NormalCone> cone{};

    bool is_crossed_by(const Region& claim) const;
  };

  void add_fronts(const Region& own, const SensedBody& other);
  void add_exact_front(RobotId neighbour, std::size_t piece, const Convex& own, const Convex& theirs);
  void add_possible_fronts(RobotId neighbour, std::size_t piece, const Convex& own, const Convex& theirs,
                           bool may_overlap);
  /// For each piece, what it sweeps in the move and then its envelope.
  Region claim(const Pose& next) const;

  RobotId self_;
  Dynamics dynamics_;
  double tick_seconds_;
  double sensor_error_;

  Pose pose_;
  bool needs_room_to_stop_ = false;
  std::vector<Front> fronts_;
};

/// Two robots that do not yet sense each other must both be able to move, and then to stop, with
/// the error of their sensors to spare.
struct SafeRange {
  double metres = 0;
  /// The two that need it, as places in the fleet.
  std::size_t first = 0;
  std::size_t second = 0;

  /// It rounds up to a centimetre, so that the figure in a refusal is short and is itself accepted.
  void raise_to(double least) { metres = std::max(metres, std::ceil((least * 100) - 1e-6) / 100); }
};

/// It is 0 for a fleet of one.
SafeRange smallest_safe_range(std::span<const Mission> fleet, double tick_seconds, double sensor_error = 0);

}  // namespace fleetpact
