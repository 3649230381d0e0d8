// As much of VDA 5050's messages as fleetpact reads and writes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "geometry/pose.hpp"

namespace fleetpact::vehicles {

struct State {
  std::string order_id{};
  std::int64_t order_update_id = 0;
  std::string last_node_id{};
  bool is_busy = false;  ///< It drives, or has nodes or edges left.
  /// Empty if it does not know where it is on our map.
  std::optional<Pose> pose{};
  std::string hindrance{};  ///< Why it takes no orders, such as an emergency stop.
  std::string error{};      ///< The last in its list, in its own words.
};

/// Edges join the nodes in turn, in straight lines.
struct Order {
  std::string id;
  std::int64_t update_id = 0;
  std::int64_t first_node = 0;  ///< Counted over all the updates. The sequenceId is twice this.
  std::vector<Point> base{};
  std::vector<Point> horizon{};
};

/// No two orders share one, since a vehicle still names a node of the old order when it takes a new one.
inline std::string node_id(const std::string& order_id, std::int64_t node) {
  return order_id + '.' + std::to_string(node);
}

enum class InstantAction : std::uint8_t { state_request, cancel_order };

/// What to send one vehicle now.
struct Outgoing {
  std::optional<Order> order{};
  std::optional<InstantAction> action{};
};

}  // namespace fleetpact::vehicles
