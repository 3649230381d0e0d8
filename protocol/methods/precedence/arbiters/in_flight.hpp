#pragma once

#include <algorithm>
#include <deque>
#include <optional>
#include <utility>

#include "protocol/methods/precedence/report.hpp"

namespace fleetpact::precedence {

/// What the centre has decided for one robot that the robot's newest report does not show yet.
class InFlight {
 public:
  /// Takes a report, which allows for the rulings up to the one on `ruled_on`. Whatever was said about a
  /// report from before `oldest` counts as lost.
  void note(const Progress& progress, std::optional<Tick> ruled_on, Tick oldest) {
    if (std::exchange(course_, progress.course) != progress.course) {
      holds_.clear();
      reroute_.reset();
    }
    const Tick settled = std::max(ruled_on.value_or(oldest - 1), oldest - 1);
    while (!holds_.empty() && holds_.front().first <= settled) holds_.pop_front();
    if (reroute_sent_ && *reroute_sent_ <= settled) reroute_.reset();
  }

  /// The most that the robot may come to hold, if it holds `reported` now.
  double hold(double reported) const {
    for (const auto& [about, granted] : holds_) reported = std::max(reported, granted);
    return reported;
  }

  bool is_rerouting() const { return reroute_.has_value(); }
  void reroute(Reroute reroute) {
    reroute_ = std::move(reroute);
    reroute_sent_.reset();
  }

  /// The ruling on the report of tick `about`. It repeats a reroute until the robot has had its chance to
  /// take it, and meanwhile grants nothing beyond the part that the two courses share.
  Ruling ruling(Tick about, Grant grant) {
    if (reroute_) {
      grant.hold = std::min(grant.hold, reroute_->shared_until());
      if (!reroute_sent_) reroute_sent_ = about;
    }
    holds_.emplace_back(about, grant.hold);
    return {course_, grant, reroute_};
  }

 private:
  CourseId course_;
  std::deque<std::pair<Tick, double>> holds_;  ///< Each with the tick of the report that it answered.
  std::optional<Reroute> reroute_;
  std::optional<Tick> reroute_sent_;
};

}  // namespace fleetpact::precedence
