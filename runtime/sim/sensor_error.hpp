// How far off a robot senses another body in the plane. Its heading and its velocity are sensed exactly, as
// are walls and the robot's own pose.
#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>

#include "geometry/hash.hpp"
#include "runtime/sim/scenario.hpp"

namespace fleetpact {

class SensorError {
 public:
  explicit SensorError(const Setting& setting)
      : bound_(setting.map.plane ? setting.sensor_error : 0),
        salt_(hash_of(setting.seed, hash_bytes("sensors"))) {}

  bool is_zero() const { return bound_ == 0; }

  /// Any point of the disc is as likely as any other, anew for each tick and each observer of each body. The
  /// robots are given by the hashes of their names.
  Point offset(std::uint64_t observer, std::uint64_t observed, Tick tick) const {
    const std::uint64_t key = hash_of(salt_, observer, observed, tick.value);
    return (bound_ * std::sqrt(unit_interval(key))) *
           direction_of(2 * std::numbers::pi * unit_interval(scramble(key)));
  }

 private:
  double bound_;
  std::uint64_t salt_;
};

}  // namespace fleetpact
