// What passes between a robot and its outside vehicle: as much of VDA 5050 as fleetpact reads and writes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "geometry/pose.hpp"
#include "protocol/core/ids.hpp"

namespace fleetpact::vehicle {

struct State {
  std::string order_id{};
  std::int64_t order_update_id = 0;
  std::string last_node_id{};
  bool is_busy = false;  ///< It drives, or has nodes or edges left.
  /// Empty if it does not know where it is on our map.
  std::optional<Pose> pose{};
  bool is_driving = false;
  std::string hindrance{};  ///< Why it takes no orders, such as an emergency stop.
  std::string error{};      ///< The last in its list, in its own words.

  /// `error`, to follow a sentence.
  std::string in_its_words() const { return error.empty() ? "" : ": " + error; }
  static auto fields(auto& self, auto&& visit) {
    return visit(self.order_id, self.order_update_id, self.last_node_id, self.is_busy, self.pose,
                 self.is_driving, self.hindrance, self.error);
  }
};

/// Edges join the nodes in turn, in straight lines.
struct Order {
  std::string id;
  std::int64_t update_id = 0;
  std::int64_t first_node = 0;  ///< Counted over all the updates. The sequenceId is twice this.
  std::vector<Point> base{};
  std::vector<Point> horizon{};

  static auto fields(auto& self, auto&& visit) {
    return visit(self.id, self.update_id, self.first_node, self.base, self.horizon);
  }
};

/// No two orders share one, since a vehicle still names a node of the old order when it takes a new one.
inline std::string node_id(const std::string& order_id, std::int64_t node) {
  return order_id + '.' + std::to_string(node);
}

/// What a robot senses of its vehicle at the start of a tick, besides the last pose that it reported.
struct Report {
  State state{};             ///< The last that came.
  std::uint64_t serial = 0;  ///< Grows with each.
  bool is_in_touch = false;
  /// It has stood at a known place for a while, with no order and none on its way.
  bool is_settled = false;
  /// The last tick in which it was stopped because its robot was down. Older lives hold nothing.
  std::optional<Tick> orphaned{};
  /// The vehicles in range that are settled and whose robots are down. They hold only where they stand.
  std::vector<RobotId> abandoned{};

  static auto fields(auto& self, auto&& visit) {
    return visit(self.state, self.serial, self.is_in_touch, self.is_settled, self.orphaned, self.abandoned);
  }
};

/// A robot's word for one tick. If it comes late it is dropped, like any command, unless it says to stop.
struct Dispatch {
  std::optional<Order> order{};
  bool must_stop = false;  ///< The vehicle should have no order.
  bool resigns = false;    ///< The robot's life ends with this tick, and the next one starts afresh.
  std::string trouble{};   ///< Why it gets no further, in words that start with "its vehicle".
  std::optional<RobotId> stopped_by{};  ///< A neighbour whose vehicle is astray.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.order, self.must_stop, self.resigns, self.trouble, self.stopped_by);
  }
};

}  // namespace fleetpact::vehicle
