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
#include "protocol/core/method.hpp"
#include "protocol/motion/vehicle/messages.hpp"

namespace fleetpact::vehicle {

struct Waypoint {
  Point at;
  double mark = 0;  ///< What the Odometer reads there.
};

/// Times are in seconds, from any origin.
class Dispatcher {
 public:
  /// `terms` must outlive it.
  Dispatcher(const VehicleTerms& terms, Epoch epoch) : terms_(terms), epoch_(epoch) {}

  /// Once a tick, before anything else. `place` is the last that the vehicle reported, on any topic.
  void sense(const Report& report, Point place, double now);
  /// Once a tick. While it `must_stop` its order is cancelled; afterwards it gets the same base again.
  Dispatch speak(bool must_stop);

  /// Once, when the vehicle is settled: its base starts where it stands.
  void start_here() { base_ = {{place_}}; }
  bool can_extend() const;
  void extend(std::span<const Waypoint> more, std::vector<Point> horizon);

  /// Empty until `start_here`.
  const std::deque<Waypoint>& base() const { return base_; }
  /// The mark that it has come to. That of the end of its base counts only once it reports that node.
  double driven() const { return driven_; }
  /// Its base no longer says where it may go.
  bool is_astray() const;
  /// It is in touch and willing, and does as it is told.
  bool is_well() const { return takes_orders() && refusals_ <= 1; }

 private:
  /// The order that the vehicle has, or should have.
  struct Current {
    Order sent;                   ///< Its last update.
    std::int64_t first_node = 0;  ///< That of base_.front().
    bool is_taken = false;        ///< In any update.
    bool is_confirmed = false;    ///< In the last.
    int vain_sends = 0;           ///< Of the last, after which the vehicle spoke and did not confirm it.
  };

  void hear(const State& state);
  void note_progress();
  bool is_near(Point place, const Segment& line) const {
    return distance(place, line) <= terms_.position_error;
  }
  std::optional<std::size_t> edge_under(Point place) const;
  Segment edge(std::size_t at) const;
  Waypoint nearest_on(std::size_t at) const;
  bool follows_another() const { return state_.is_busy && !state_.order_id.starts_with(terms_.prefix); }
  bool takes_orders() const { return is_in_touch_ && state_.hindrance.empty() && !is_astray(); }
  std::string trouble() const;
  std::optional<Order> next_order();
  Order new_order();
  Order with_base_from(Order order, std::size_t first) const;

  const VehicleTerms& terms_;
  Epoch epoch_;

  State state_;
  std::uint64_t serial_ = 0;
  bool is_in_touch_ = false;
  Point place_;
  std::deque<Waypoint> base_;
  double driven_ = 0;
  std::optional<Segment> last_edge_;  ///< That it has left.
  std::vector<Point> horizon_;
  std::optional<Current> order_;
  std::int64_t orders_ = 0;
  int refusals_ = 0;  ///< Vain sends since it last confirmed one.

  double now_ = 0;
  double heard_ = -kInfinity;
  double ordered_ = -kInfinity;
};

}  // namespace fleetpact::vehicle
