#include "protocol/methods/rmtrack/report.hpp"

#include "geometry/hash.hpp"

namespace fleetpact::rmtrack {

std::uint64_t edition_of(TrajectoryId trajectory, const Task& task, const std::vector<Order>& orders) {
  std::uint64_t edition = hash_of(task.leg, trajectory, task.departed, task.goal.has_value());
  for (const Order& order : orders) {
    edition += hash_of(order.stamp.value, order.one.trajectory, order.other.trajectory);
  }
  return edition | 1U;
}

}  // namespace fleetpact::rmtrack
