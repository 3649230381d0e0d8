#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "geometry/plane/vector.hpp"
#include "protocol/core/ids.hpp"

namespace fleetpact::cocktail {

/// Tells a jam from a long way round. Following a wall costs no patience, since that ends by itself: with a
/// gain, a circle or a proof. Circles cost it, and so does time in which others hold the robot up.
class Patience {
 public:
  /// `span` is a fair number of ticks to spend on one knot of robots.
  Patience(Tick now, std::int64_t span, double least_gain)
      : since_(now), span_(span), least_gain_(least_gain) {}

  /// Takes the distance still to go, and tells whether the robot is nearer than it has ever been.
  bool gains(double distance, Tick now) {
    if (distance > best_ - least_gain_) return false;
    best_ = distance;
    renew(now);
    return true;
  }
  void count_circle() { ++circles_; }
  void count_hold_up(std::int64_t ticks) { held_up_ += ticks; }

  /// Once it has run out: since when the robot has tried in vain. It then starts afresh.
  std::optional<Tick> runs_out(Tick now) {
    constexpr int kMostCircles = 8;
    if ((circles_ < kMostCircles || now - since_ < span_) && held_up_ < span_) return std::nullopt;
    return renew(now);
  }

 private:
  Tick renew(Tick now) {
    circles_ = 0;
    held_up_ = 0;
    return std::exchange(since_, now);
  }

  Tick since_;
  std::int64_t span_;
  double least_gain_;
  double best_ = kInfinity;
  int circles_ = 0;
  std::int64_t held_up_ = 0;
};

}  // namespace fleetpact::cocktail
