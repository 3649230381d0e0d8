#pragma once

#include <deque>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "geometry/plane/vector.hpp"
#include "protocol/motion/vehicle/messages.hpp"

namespace fleetpact::vehicles {

/// A vehicle that takes orders as VDA 5050 says, and drives its base blindly.
struct ModelVehicle {
  /// How near, in metres, it has to be to the first node of an order.
  static constexpr double kReach = 0.1;

  Point at;
  std::string order_id{};
  std::int64_t update_id = 0;
  std::string last_node{};
  std::int64_t last_released = 0;
  std::deque<std::pair<std::string, Point>> nodes{};
  std::vector<Point> horizon{};
  bool is_cancelled = false;
  std::string hindrance{};

  void take(const vehicle::Order& order) {
    const bool is_update = order.id == order_id;
    if (is_update ? is_cancelled || order.update_id <= update_id || order.first_node != last_released
                  : is_busy() || distance(order.base.front(), at) > kReach) {
      return;
    }
    order_id = order.id;
    update_id = order.update_id;
    last_released = order.first_node;
    horizon = order.horizon;
    is_cancelled = false;
    for (const Point node : std::span(order.base).subspan(1))
      nodes.emplace_back(vehicle::node_id(order.id, ++last_released), node);
  }

  void cancel(bool at_once) {
    is_cancelled = true;
    horizon.clear();
    if (at_once) nodes.clear();
  }

  void drive(double length) {
    while (!nodes.empty() && distance(at, nodes.front().second) <= length) {
      length -= distance(at, nodes.front().second);
      std::tie(last_node, at) = nodes.front();
      nodes.pop_front();
    }
    if (!nodes.empty()) at = at + (length * unit(nodes.front().second - at));
  }

  bool is_busy() const { return !nodes.empty() || !horizon.empty(); }
};

}  // namespace fleetpact::vehicles
