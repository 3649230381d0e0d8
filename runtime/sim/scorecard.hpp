// Who has arrived and at what cost, whether the run should go on, and why the others have not.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/sim/fleet.hpp"
#include "runtime/sim/watchdog.hpp"

namespace fleetpact {

class Scorecard {
 public:
  /// Both must outlive it.
  Scorecard(RunState& state, const Fleet& fleet);

  /// Once for each tick, when the RunState has reached it: counts the goals that the bodies touch.
  void mark(std::span<const BodyState> before);
  void note(const OutlookChange& change);
  /// After `mark`: whether any job is not done, and JobLedger::busy_until.
  void note_jobs(bool are_open, Tick busy_until);

  std::int64_t arrived() const { return arrived_; }
  /// How the run ends at this tick, if it does, leaving aside collisions and the limit on ticks.
  std::optional<Status> verdict() const;
  /// Fills in the counts, the costs, `pending` and `recovery_ticks`.
  void sum_up(Summary& summary) const;

 private:
  struct Robot {
    std::optional<Tick> cost;
    bool recovering = false;  ///< It has neither moved nor arrived since a fault ended.
    Outlook outlook;
    Tick outlook_since;  ///< When it became of this kind.
    Point spot;          ///< Where it last counted as moving.
    Tick reached;        ///< When it last reached a goal.
  };

  void mark_goals(Slot slot);
  void mark_period();
  std::int64_t wait_of(Slot slot) const;
  bool note_motion(Slot slot, const Pose& before);
  bool is_out_for_good(Slot slot) const;
  bool has_given_up(Slot slot) const;
  bool watchdog_barks() const { return state_.tick - quiet_since_ >= watchdog_.quiet_ticks; }
  std::string reason(Slot slot) const;
  std::string in_words(const Outlook& outlook) const;

  RunState& state_;
  const Fleet& fleet_;
  Watchdog watchdog_;
  std::vector<Robot> robots_;
  std::int64_t arrived_ = 0;
  std::int64_t goals_reached_ = 0;
  std::int64_t goals_before_period_ = 0;
  std::vector<double> throughput_over_time_;
  std::int64_t longest_wait_ = 0;
  bool has_open_jobs_ = false;
  Tick quiet_since_;  ///< The last motion, departure or end of a fault, which may be still to come.
  std::optional<Tick> fault_ended_;
  std::optional<std::int64_t> recovery_ticks_;
};

}  // namespace fleetpact
