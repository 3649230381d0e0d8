// Who goes first through each critical section (algorithm 2), and the critical points that follow.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "protocol/precedence/view.hpp"

namespace fleetpact::precedence {

class Ordering {
 public:
  /// Keeps each order of `view` that can be kept. A robot that can no longer yield goes first, and if
  /// neither can, there is no order. In a new section a robot that parks there goes last, or else the
  /// one with the later course (equation 6). `view` must outlive it.
  explicit Ordering(const View& view);

  /// Reverses orders as far as that lets more robots reach the ends of their courses.
  void avert_deadlocks();
  /// Equation 11 with h_dist, for the robots that are held back. It refuses whatever closes an unsafe cycle.
  /// Only so many are tried, and `turn` says with whom it starts.
  void prefer_nearest(std::size_t turn);
  /// Withdraws every order that the view does not have.
  void keep_only_agreed();

  /// By crossing. One that a robot has passed keeps the order that it had.
  const std::vector<Order>& orders() const { return orders_; }
  /// For each robot, whether it gets to the end of its course under these orders.
  std::vector<bool> arrivals() const;

  struct CriticalPoint {
    double arc = 0;
    std::size_t leader = 0;
  };
  /// The nearest, unless that lies beyond the robot's wish.
  std::optional<CriticalPoint> critical_point(std::size_t robot) const;
  Grant grant(std::size_t robot) const;

 private:
  /// One robot's end of a crossing.
  struct End {
    std::size_t crossing = 0;
    std::uint8_t side = 0;

    End opposite() const { return {crossing, static_cast<std::uint8_t>(1 - side)}; }
  };

  struct Block {
    Stretch stretch = 0;
    End end;
  };

  /// How far each robot gets if all drive on for as long as any can. Who drives when makes no difference,
  /// since no step takes anything from another robot. So a cycle is unsafe just if it stops somebody here.
  struct Rehearsal {
    std::vector<Stretch> reach;
    std::vector<std::optional<End>> stopped_by;

    std::size_t stopped() const;
  };

  struct Reversal {
    End gains;
    bool keeps_rehearsal = false;  ///< All that was rehearsed can still happen after it.
  };

  std::size_t robot_at(End end) const { return view_.crossings[end.crossing].robots[end.side]; }
  const Traveller& traveller_at(End end) const { return view_.robots[robot_at(end)]; }
  const CriticalSection::Side& side_at(End end) const {
    return view_.crossings[end.crossing].section->sides[end.side];
  }
  bool leads(End end) const { return orders_[end.crossing] == end.side; }
  std::optional<Stretch> entry(End end) const;
  bool can_yield(End end) const;
  bool parks_in_the_way(End end) const;
  bool is_nearer(End end) const;
  Order first_order(std::size_t crossing) const;

  std::optional<Block> first_block(std::size_t robot, const std::vector<Stretch>& at, Stretch end) const;
  std::optional<Block> block_within_wish(std::size_t robot) const;
  Rehearsal rehearse() const;
  void play_on(Rehearsal& rehearsal) const;
  std::optional<Reversal> next_reversal(const Rehearsal& rehearsal, const std::vector<bool>& reversed) const;
  bool try_to_lead(const std::vector<End>& ends, Rehearsal& rehearsal);

  const View& view_;
  std::vector<Order> orders_;
  std::vector<Stretch> at_;
  std::vector<std::vector<End>> ends_;  ///< By robot, of the crossings that neither robot has passed.
};

}  // namespace fleetpact::precedence
