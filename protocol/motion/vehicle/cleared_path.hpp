// What a method's mind knows and says of an outside vehicle. A Driver does both for it.
#pragma once

#include <memory>
#include <vector>

#include "geometry/plane/path.hpp"
#include "protocol/core/ids.hpp"

namespace fleetpact::vehicle {

/// Metres along all the ways that the mind has given.
struct Odometer {
  double driven = 0;    ///< As far as the vehicle has reported.
  double released = 0;  ///< To the end of its base, where it will stop unless it is given more.
  double longest_base = 0;
  std::vector<RobotId> held_up_by{};  ///< The neighbours that refused the last claim.
};

/// The rest of the mind's path, from the end of the base. The last one given in a tick counts.
struct ClearedPath {
  Path path;
  double cleared = 0;  ///< So much of it may join the base. The rest is the horizon.
};

/// Keeps track of where the vehicle and the end of its base are on the mind's path, in arc lengths.
class Reckoning {
 public:
  void sense(const Odometer& odometer);
  /// On a new path, which starts with what is left of the base.
  void restart_at(double arc);
  /// The way towards `target`. The vehicle turns back only once it has stopped.
  std::shared_ptr<const ClearedPath> head_for(const Path& path, double target);

  double at() const { return stop_ - (sense_ * to_go_); }
  double stop() const { return stop_; }
  bool has_stopped() const { return to_go_ == 0; }

 private:
  double released_ = 0;
  double to_go_ = 0;
  double stop_ = 0;
  double target_ = 0;
  double sense_ = 1;  ///< -1 while it backs up.
};

}  // namespace fleetpact::vehicle
