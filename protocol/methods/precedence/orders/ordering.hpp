// Who goes first through each critical section (algorithm 2), and the critical points that follow.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "protocol/methods/precedence/view.hpp"

namespace fleetpact::precedence {

/// One robot's end of a crossing.
struct End {
  std::size_t crossing = 0;
  std::uint8_t side = 0;

  End opposite() const { return {crossing, static_cast<std::uint8_t>(1 - side)}; }
};

/// The first stretch that a robot may not enter yet, and the crossing that forbids it.
struct Block {
  Stretch stretch = 0;
  End end;
};

struct CriticalPoint {
  double arc = 0;
  std::size_t leader = 0;
};

/// Robots are named by their places in the view.
class Ordering {
 public:
  /// Keeps each order of `view` that can be kept. A robot that can no longer yield goes first, and if
  /// neither can, there is no order. In a new section a robot that parks there goes last, or else the
  /// one with the later course (equation 6). `view` must outlive it.
  explicit Ordering(const View& view);

  const View& view() const { return view_; }
  std::size_t robot_at(End end) const { return view_.crossings[end.crossing].robots[end.side]; }
  const Traveller& traveller_at(End end) const { return view_.robots[robot_at(end)]; }
  /// A robot's ends of the crossings that neither robot has passed.
  const std::vector<End>& ends_of(std::size_t robot) const { return ends_[robot]; }
  /// The stretch that each robot is in.
  const std::vector<Stretch>& places() const { return at_; }

  /// By crossing. One that a robot has passed keeps the order that it had.
  const std::vector<Order>& orders() const { return orders_; }
  bool leads(End end) const { return orders_[end.crossing] == end.side; }
  void give_lead(End end) { orders_[end.crossing] = end.side; }
  /// Goes back to what orders() once was.
  void restore(std::vector<Order> orders) { orders_ = std::move(orders); }
  /// Withdraws every order that the view does not have.
  void keep_only_agreed();

  /// Where the robot first comes into the other's way. Empty once either has passed.
  std::optional<Stretch> entry(End end) const;
  /// Equation 10.
  bool can_yield(End end) const;
  /// How far the robot has to drive until it has left the section behind.
  double way_through(End end) const;
  bool parks_in_the_way(End end) const;
  /// Whether the robot would be in the other's way, if each were in its stretch of `at`.
  bool is_in_the_way(End end, const std::vector<Stretch>& at) const;

  /// Equations 3 and 5, for robots in the stretches `at`. It looks no farther than to `end`.
  std::optional<Block> first_block(std::size_t robot, const std::vector<Stretch>& at, Stretch end) const;
  std::optional<Block> block_within_wish(std::size_t robot) const;
  /// The nearest, unless that lies beyond the robot's wish.
  std::optional<CriticalPoint> critical_point(std::size_t robot) const;
  Grant grant(std::size_t robot) const;

 private:
  const CriticalSection::Side& side_at(End end) const {
    return view_.crossings[end.crossing].section->sides[end.side];
  }
  Order first_order(std::size_t crossing) const;

  const View& view_;
  std::vector<Order> orders_;
  std::vector<Stretch> at_;
  std::vector<std::vector<End>> ends_;
};

}  // namespace fleetpact::precedence
