// The master's side of VDA 5050's order protocol for one vehicle, as a pure state machine.
//
// It keeps the base: the line from the last node that the vehicle has reported to the last that was
// released. Only a report of the vehicle shortens it. Silence, a lost message, a rejection and a
// cancellation never do, since the vehicle may drive to its end whatever we send.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "geometry/plane/vector.hpp"
#include "runtime/vehicles/messages.hpp"

namespace fleetpact::vehicles {

struct Waypoint {
  Point at;
  std::size_t mark = 0;  ///< The caller's own.
};

/// Times are in seconds, from any origin.
class Dispatcher {
 public:
  /// Every order's id starts with `prefix`, which no other run may use.
  Dispatcher(std::string prefix, double position_error)
      : prefix_(std::move(prefix)), error_(position_error) {}

  void hear(State state, double now);
  /// A position between two states.
  void see(const Pose& pose, double now);
  void hear_it_left() { is_in_touch_ = false; }
  /// Once a tick. While it `must_stop` its order is cancelled; afterwards it gets the same base again.
  Outgoing speak(double now, bool must_stop);

  /// The last that it reported.
  const Pose& pose() const { return pose_; }
  /// Empty until `start_here`.
  const std::deque<Waypoint>& base() const { return base_; }
  /// All that it may be on: its base, and where it is if it has left that.
  std::vector<Segment> held() const;
  /// It has said, since the last order, that it stands with nothing to do.
  bool is_at_rest() const { return is_in_touch_ && !state_.is_busy && heard_ > ordered_; }
  bool is_in_touch() const { return is_in_touch_; }
  /// Its base no longer says where it may go.
  bool is_astray() const;
  /// Why it gets no further, in words that start with "its vehicle". Empty if all is well.
  std::string trouble() const;

  /// It has stood still, and could take an order from there.
  bool can_start_here(double now) const;
  /// Puts where it stands at the head of its base.
  void start_here();
  bool can_extend() const;
  void extend(std::span<const Waypoint> more, std::vector<Point> horizon);

 private:
  /// The order that the vehicle has, or should have.
  struct Current {
    Order sent;                   ///< Its last update.
    std::int64_t first_node = 0;  ///< That of base_.front().
    bool is_taken = false;        ///< In any update.
    bool is_confirmed = false;    ///< In the last.
    int vain_sends = 0;           ///< Of the last, after which the vehicle spoke and did not confirm it.
  };

  void note_progress();
  void move_to(const Pose& pose, double now);
  std::optional<std::size_t> edge_under(Point place) const;
  Segment edge(std::size_t at) const;
  bool follows_another() const { return state_.is_busy && !state_.order_id.starts_with(prefix_); }
  bool takes_orders() const { return is_in_touch_ && state_.hindrance.empty() && !is_astray(); }
  std::optional<Order> next_order(double now);
  Order new_order();
  Order with_base_from(Order order, std::size_t first) const;
  std::optional<InstantAction> next_action(double now);

  std::string prefix_;
  double error_;

  State state_;
  bool is_in_touch_ = false;
  Pose pose_;
  Point spot_;  ///< It has been within its error of here since `stirred_`.
  std::deque<Waypoint> base_;
  std::optional<Segment> last_edge_;  ///< That it has left.
  std::vector<Point> horizon_;
  std::optional<Current> order_;
  std::int64_t orders_ = 0;
  int refusals_ = 0;  ///< Vain sends since it last confirmed one.
  bool owes_a_cancel_ = false;

  double heard_ = -kInfinity;
  double stirred_ = -kInfinity;
  double ordered_ = -kInfinity;
  double asked_ = -kInfinity;
  double cancelled_ = -kInfinity;
};

}  // namespace fleetpact::vehicles
