#pragma once

#include <span>
#include <vector>

#include "protocol/methods/pact/push/push.hpp"

namespace fleetpact::pact {

/// In radii: how much farther than it must a robot steps aside. In a crowd, more would make each push
/// displace more robots than the last.
inline constexpr double kSpare = 0.03;

/// A robot that a pushed one would have to push in turn, and what that costs.
struct Obstacle {
  Point centre;
  double apart = 0;
  double toll_by_metre = 0;  ///< In metres of detour, for each metre driven straight through it.
  double toll = 0;           ///< In radii of detour, for each move that so much as grazes it.

  /// It ranks above the push, is behind it, or has been found not to give way.
  bool is_firm() const { return toll > 0; }
  bool is_hit_by(const Segment& move) const { return runs_into(move, centre, apart); }
};

/// What a pushed robot has to get out of, and what is in its way.
class Surroundings {
 public:
  /// `push` must outlive it.
  explicit Surroundings(const Push& push);

  const Push& push() const { return push_; }
  const Rank& pusher() const { return push_.pushing.front().rank; }
  /// The region that the robot is in.
  partition::RegionKind start() const { return start_; }
  /// Whether robots cannot pass each other there.
  bool is_single_file() const;
  /// How far from another robot's centre this one has to keep its own.
  double apart(const Disc& disc) const { return push_.view.apart(push_.report.radius + disc.radius); }

  /// Whether it would be out of the claims that push it, and of their origin's.
  bool is_clear(Point p) const;
  /// The same, and outside every passage region.
  bool is_out_of_the_way(Point p) const { return is_clear(p) && !push_.view.partition().is_in_passage(p); }

  std::span<const Obstacle> obstacles() const { return obstacles_; }
  /// Replaces `near` by those that a move of `length` radii from `p` can run into.
  void gather(Point p, double length, std::vector<Obstacle>& near) const;

 private:
  Obstacle obstacle_of(const OtherRobot& other) const;

  const Push& push_;
  partition::RegionKind start_;
  std::vector<Claim> barring_;
  std::vector<Obstacle> obstacles_;
};

}  // namespace fleetpact::pact
