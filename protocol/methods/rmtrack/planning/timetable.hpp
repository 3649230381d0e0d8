// Times for trajectories. A new one is timed around the others, and its labels are read off those times. All
// labels then agree with one clock, which is why equation 1 cannot deadlock on them.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "protocol/methods/rmtrack/rules.hpp"
#include "protocol/methods/rmtrack/schedule.hpp"

namespace fleetpact::rmtrack {

/// A trajectory that collides with none in a timetable, with its labels.
struct Timing {
  std::shared_ptr<const Track> track;
  std::vector<Order> orders;
  double arrival = 0;  ///< In ticks from now. Infinite if it counts on the others waiting for it.
  std::optional<PathStep> longest_wait;  ///< The step that it waits longest to enter.
};

class Timetable {
 public:
  /// When each robot will enter each step that it has left, under equation 1 and with no disturbance. The
  /// `lifted` robots are left out. The schedule must stay as it is while this is in use.
  Timetable(const Schedule& schedule, std::span<const RobotId> lifted, const Rules& rules);

  /// The earliest way along `track`, from now until it rests at the end for good. If there is none at the
  /// robot's own speed, it looks for one on which the others would have to wait for it.
  std::optional<Timing> fit(const std::shared_ptr<const Track>& track) const;

 private:
  struct Row {
    const Member* member;
    std::vector<double> entries;  ///< For the steps that it gets to.

    double enters(PathStep step) const { return step < entries.size() ? entries[step] : kInfinity; }
  };
  struct Crossing;

  bool extend(Row& row, std::span<const Encounter> yields) const;
  std::vector<Crossing> crossings_of(const Track& track) const;

  const Schedule& schedule_;
  const Rules& rules_;
  std::map<RobotId, Row> rows_;
};

}  // namespace fleetpact::rmtrack
