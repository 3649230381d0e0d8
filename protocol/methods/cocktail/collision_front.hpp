// The collision front E of section 3.2, which is all that this method's safety rests on.
//
// The Voronoi diagram is drawn in configuration space. A move d stays out of a robot's front if it ends
// further than |d| from that robot (on its own side of the diagram), or further than s_max (outside G). Were
// two such moves to bring two bodies together, each would have to be longer than the other. That holds for
// any shapes, and the two need not have seen the same parts of each other.
//
// A shadow has a front as a robot has, since one may come out of it. So has the end of the sensor's range,
// which gives equation 2.
//
// With an error in the echoes of robots, a move has to end that much further from them. Near a robot no move
// does, so there is a second kind: one that comes no nearer along any line that could be the shortest between
// the two. Both kinds stay on their own side of the true bisector of each pair of convex pieces, so they mix.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "protocol/methods/cocktail/rules.hpp"
#include "protocol/methods/cocktail/visible_objects.hpp"
#include "protocol/safety/braking.hpp"

namespace fleetpact::cocktail {

/// The same move in each of some ticks, after which the body brakes in a straight line.
struct Stride {
  Point move;
  std::int64_t ticks = 1;

  double length() const { return static_cast<double>(ticks) * norm(move); }
};

class CollisionFront {
 public:
  /// The rules, the dynamics and the objects must outlive it.
  CollisionFront(const Rules& rules, const Dynamics& dynamics, double r_v,
                 std::span<const VisibleObject> objects);

  /// Whether the robot is safe until it is at rest again, even if it never takes another look.
  bool admits(const Stride& stride) const;

 private:
  bool admits_move(const VisibleObject& object, Point move) const;
  /// For an object that may be off by the error of the sensor.
  bool admits_move_near(const VisibleObject& object, Point move) const;

  const Rules& rules_;
  const Dynamics& dynamics_;
  double r_v_;
  std::span<const VisibleObject> objects_;
  const VisibleObject* bisected_;  ///< The nearest part of the one robot whose front is a bisector.
};

}  // namespace fleetpact::cocktail
