#include "protocol/motion/vehicle/vehicle_follower.hpp"

#include <cmath>
#include <utility>

namespace fleetpact::vehicle {

void VehicleFollower::sense(const Senses& senses) {
  constexpr double kSameArc = 1e-7;
  pose_ = senses.pose;
  can_move_ = senses.can_move;
  const double released = odometer_.released;
  odometer_ = *std::any_cast<const Odometer*>(senses.from_body);
  const double gained = odometer_.released - released;
  if (gained > 0) direction_ = target_ < stop_ ? -1 : 1;
  stop_ = gained + kSameArc >= std::abs(target_ - stop_) ? target_ : stop_ + (direction_ * gained);
  target_ = stop_;
  at_ = std::clamp(stop_ - (direction_ * to_go()), 0.0, path_.length());
}

void VehicleFollower::follow(Path path, double hint) {
  path_ = std::move(path);
  on_path_ = true;
  at_ = hint;
  direction_ = 1;
  target_ = stop_ = hint + to_go();
}

void VehicleFollower::drive_to(double target, Effects& effects) {
  if (!on_path_ || !can_move_) return;
  target = std::clamp(target, 0.0, path_.length());
  target_ = can_halt() || direction_ * (target - stop_) > 0 ? target : stop_;
  effects.to_body =
      ClearedPath{path_.slice(stop_, target_ < stop_ ? target_ : path_.length()), std::abs(target_ - stop_)};
}

void VehicleFollower::preview(const std::function<std::vector<Point>(Point)>& beyond,
                              Effects& effects) const {
  auto* cleared = std::any_cast<ClearedPath>(&effects.to_body);
  if (cleared == nullptr) return;
  std::vector<Pose> poses = cleared->path.poses();
  for (const Point point : beyond(poses.back().position)) poses.push_back({point});
  cleared->path = {poses, 0};
}

double VehicleFollower::clearance_needed(double ticks) const {
  return std::min(path_.length(),
                  can_move_ ? at_ + (odometer_.longest_base + (ticks * longest_move_)) : stop_);
}

}  // namespace fleetpact::vehicle
