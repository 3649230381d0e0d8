// A robot's dealings with the centre under the hybrid arbiter. The centre plans and flips for the robots that
// follow it, and applies equation 1 among them. What it decides goes into the robot's own schedule and
// spreads by gossip like any other decision, so the robots can go on without it at any moment.
#pragma once

#include "protocol/arbitration/hybrid.hpp"
#include "protocol/methods/rmtrack/arbiters/central_mail.hpp"
#include "protocol/methods/rmtrack/rules.hpp"
#include "protocol/methods/rmtrack/schedule.hpp"

namespace fleetpact::rmtrack {

class Adviser {
 public:
  /// Advice goes into `schedule`, which must outlive it.
  Adviser(const Rules& rules, RobotId self, Epoch epoch, Schedule& schedule)
      : self_(self), schedule_(schedule), link_(epoch, rules.setting.rounds) {}

  /// Opens a tick, in which `senses` stays valid. `lag` is that among the neighbours.
  void open(const Senses& senses, std::int64_t lag, Effects& effects);
  bool is_followed() const { return is_followed_; }
  /// Whether the robot has to do with one that does not follow the centre, and so has to propose for itself.
  bool is_on_its_own() const;
  /// Once the schedule has the robot's progress.
  void report(Effects& effects);
  /// A robot that `holds_still` for its neighbours takes no trajectory from the centre.
  void hear(Round round, std::span<const Packet> inbox, bool holds_still, Effects& effects);
  /// Puts the centre's limit in place of the schedule's, as far as robots that follow the centre go.
  void amend(Ruling& ruling) const;
  std::int64_t lag() const { return is_followed_ ? link_.link().lag() : 0; }

 private:
  const Ruling* advice() const;

  RobotId self_;
  Schedule& schedule_;
  AdviceLink<Report, Grant> link_;
  const Senses* senses_ = nullptr;
  bool is_followed_ = false;
};

}  // namespace fleetpact::rmtrack
