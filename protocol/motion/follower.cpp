#include "protocol/motion/follower.hpp"

#include "protocol/motion/simulated_follower.hpp"
#include "protocol/motion/vehicle/vehicle_follower.hpp"

namespace fleetpact {

std::unique_ptr<Follower> Follower::make(RobotId self, const Body& body, const Setting& setting) {
  if (setting.vehicles) return std::make_unique<vehicle::VehicleFollower>(body.speed * setting.tick_seconds);
  return std::make_unique<SimulatedFollower>(self, body, setting.tick_seconds, setting.map.plane.get(),
                                             setting.sensor_error, setting.map.lanes.get());
}

void Follower::branch_off(const Path& onward) {
  follow(on_path() && !can_halt() ? path().slice(at(), stopping_point()).then(onward) : onward);
}

}  // namespace fleetpact
