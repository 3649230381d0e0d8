#include "protocol/motion/vehicle/cleared_path.hpp"

#include <utility>

namespace fleetpact::vehicle {

void Reckoning::sense(const Odometer& odometer) {
  constexpr double kRounding = 1e-7;
  const double gained = odometer.released - std::exchange(released_, odometer.released);
  to_go_ = odometer.released - odometer.driven;
  if (gained > 0) sense_ = target_ < stop_ ? -1 : 1;
  stop_ = gained + kRounding >= std::abs(target_ - stop_) ? target_ : stop_ + (sense_ * gained);
  target_ = stop_;
}

void Reckoning::restart_at(double arc) {
  sense_ = 1;
  target_ = stop_ = arc + to_go_;
}

std::shared_ptr<const ClearedPath> Reckoning::head_for(const Path& path, double target) {
  target_ = has_stopped() || sense_ * (target - stop_) > 0 ? target : stop_;
  const double end = target_ < stop_ ? target_ : path.length();
  return std::make_shared<const ClearedPath>(ClearedPath{path.slice(stop_, end), std::abs(target_ - stop_)});
}

}  // namespace fleetpact::vehicle
