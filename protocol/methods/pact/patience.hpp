#pragma once

#include "protocol/core/mind.hpp"
#include "protocol/methods/pact/space_request.hpp"

namespace fleetpact::pact {

/// The pact assumes that every robot gives way when it is pushed. One that has crashed, or cannot hear,
/// does not. This finds such robots by waiting for them in vain, and remembers them until they move.
class Patience {
 public:
  /// It bears a wait of `ticks` in which the robot gets no farther than `radius` / 2.
  Patience(std::int64_t ticks, double radius, double sensor_error = 0)
      : least_ticks_(ticks), radius_(radius), sensor_error_(sensor_error) {}

  /// On a slow radio a push takes longer to run down a line of robots.
  void expect_lag(std::int64_t lag) { lag_ = lag; }
  std::int64_t ticks() const { return least_ticks_ + (kTripsOfAPush * lag_); }

  /// Counts this tick as a wait for `blockers`.
  void wait_for(std::vector<RobotId> blockers);
  /// Returns whether it has just run out, so that the robot should try another way.
  bool update(const Senses& senses);

  const std::vector<Disc>& immobile() const { return immobile_; }
  /// Whether it has run out so often in one place that no other way is to be expected.
  bool is_exhausted() const { return lapses_ >= kMostLapses; }
  const std::vector<RobotId>& blockers() const { return blockers_; }

 private:
  static constexpr int kMostLapses = 8;
  static constexpr std::int64_t kTripsOfAPush = 8;

  std::int64_t least_ticks_;
  double radius_;
  double sensor_error_;
  std::int64_t lag_ = 0;
  std::optional<Point> anchor_;
  std::int64_t waited_ = 0;
  int lapses_ = 0;
  Tick last_lapse_;
  std::vector<RobotId> blockers_;
  std::vector<Disc> immobile_;
};

}  // namespace fleetpact::pact
