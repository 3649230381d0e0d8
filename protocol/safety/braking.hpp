// How a body moves from tick to tick, and the space in which it is sure to stop.
//
// A body brakes along its own path, which no neighbour can sense. So every body keeps its braking within
// an envelope that follows from what can be sensed: a narrow wedge along its velocity, a little longer
// than it needs to stop in a straight line. At rest, or without `accel`, the envelope is just the body.
#pragma once

#include <cstddef>
#include <span>

#include "geometry/plane/shape.hpp"
#include "protocol/core/mission.hpp"

namespace fleetpact {

/// A body's limits, in metres and ticks. A move is what it travels in one tick: its velocity times the tick.
class Dynamics {
 public:
  Dynamics(const Body& body, double tick_seconds);

  const Shape& shape() const { return shape_; }
  Point move_at(Point velocity) const { return tick_seconds_ * velocity; }
  double longest_move() const { return longest_move_; }
  /// The most that a move may differ from the one before. Infinite without `accel`.
  double sharpest_change() const { return sharpest_change_; }

  /// The move nearest to `wish` that may follow `last`.
  Point limited(Point wish, Point last) const;
  /// How far it still goes after a move of that length, if it brakes in a straight line.
  double braking_distance(double move) const;
  /// A body that has to stop is at rest after this many moves.
  std::size_t most_braking_moves() const;

  /// The part of the braking envelope that holds one piece of the shape, at `pose` after `move`.
  Convex envelope(std::size_t piece, const Pose& pose, Point move) const;
  Region envelope(const Pose& pose, Point move) const;
  /// How far the envelope reaches ahead of the body after a move of that length.
  double envelope_length(double move) const;
  /// Whether a body that comes from `from` through `poses` has, at each, the rest within its envelope.
  bool brakes_within_envelope(const Pose& from, std::span<const Pose> poses) const;
  /// The farthest from its origin that a move and the envelope after it can reach.
  double horizon() const;

 private:
  double wedge_turn(double move) const;

  Shape shape_;
  double tick_seconds_;
  double longest_move_;
  double sharpest_change_;
};

}  // namespace fleetpact
