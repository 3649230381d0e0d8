// One robot's part in agreeing on new trajectories and on flips.
//
// Flips that are each safe cannot close a cycle together. Going round such a cycle, the check for each flip
// reaches the robot that proposes the next, and so needs its report. A robot reports only while it has no
// proposal open. So the report either shows the next flip, and the check goes on through it, or is older
// than that proposal. They cannot all be older, one after another round the cycle, so one check sees it
// whole.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "protocol/arbitration/round_trip.hpp"
#include "protocol/methods/rmtrack/arbiters/local_mail.hpp"
#include "protocol/methods/rmtrack/arbiters/tally.hpp"

namespace fleetpact::rmtrack {

class Negotiation {
 public:
  /// Reports and verdicts go into `schedule`. It, `rules` and `round_trip` must outlive it.
  Negotiation(const Rules& rules, RobotId self, Epoch epoch, Schedule& schedule, const RoundTrip& round_trip);

  /// Starts a tick, at round 0. `senses` stays valid throughout.
  void open(const Senses& senses);
  /// In each later round, before anything else.
  void set_round(Round round) { agreement_.set_time(now(), round); }

  /// Troubles the others only for what its own schedule says it would get.
  void propose(Effects& effects);
  void receive(const Packet& packet);
  /// If this robot has proposed and the answers are in, it decides, or calls more robots.
  void chair(Effects& effects);
  /// Last in each round.
  void speak(Effects& effects);

  /// Until the verdict, a robot keeps true what it has reported. For a plan, that is where it stands. On a
  /// slow radio, one that is under way has reported just that, and drives on.
  bool holds_still() const {
    const Progress& own = schedule_[self_].progress;
    return agreement_.promised() && plans_ && (own.halted || own.lag == 0);
  }
  std::optional<Ballot> own_proposal() const;
  /// For a flip, it is which of the proposer's obstacles it has not entered: this is the last step outside
  /// them.
  PathStep promised_limit() const;

  void sketch(Sketch& sketch) const;

 private:
  Tick now() const { return senses_->tick; }
  double distance_to(RobotId robot) const;
  std::vector<RobotId> robots_within(double metres) const;
  std::vector<RobotId> yet_to_call(std::vector<RobotId> needed) const;
  bool is_over(const Ballot& ballot) const;
  std::vector<RobotId> partners_for_plan() const;
  bool defers_plan();
  bool is_stale(const Ballot& ballot) const;

  const Rules& rules_;
  RobotId self_;
  Schedule& schedule_;
  const RoundTrip& round_trip_;
  Agreement agreement_;
  Tally tally_;
  const Senses* senses_ = nullptr;

  Tick proposes_from_;
  std::optional<Tick> wants_plan_since_;
  std::optional<Tick>
      seen_over_;       ///< The first beacon that showed the end of the talks that it is promised to.
  bool plans_ = false;  ///< Whether the last talks were for trajectories, or else for a flip.
  std::vector<RobotId> called_;  ///< To the talks that it has concluded in this tick.
};

}  // namespace fleetpact::rmtrack
