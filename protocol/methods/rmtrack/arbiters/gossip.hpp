// Keeps a robot's schedule up to date without an arbiter. Progress spreads by relay, one hop a tick and for
// a few hops. A plan record is broadcast when it changes, and whoever has missed it asks a neighbour.
//
// News that is late only makes a robot wait longer, since progress along a trajectory only grows. On a slow
// or narrow radio it goes fewer hops, and records are passed on less often.
#pragma once

#include <map>
#include <memory>
#include <set>

#include "protocol/arbitration/round_trip.hpp"
#include "protocol/methods/rmtrack/arbiters/local_mail.hpp"
#include "protocol/methods/rmtrack/schedule.hpp"

namespace fleetpact::rmtrack {

class Gossip {
 public:
  /// `round_trip` must outlive it.
  Gossip(RobotId self, Epoch epoch, double range, const RoundTrip& round_trip)
      : self_(self), range_(range), round_trip_(round_trip), relay_(self, epoch) {}

  /// Opens a tick. `own` has its plan record.
  void announce(const Report& own, const Senses& senses, const Schedule& schedule, Effects& effects);
  void hear(const Packet& packet, Schedule& schedule);
  /// Sends the inquiries and the answers that received packets call for.
  void speak(Effects& effects);

 private:
  struct Copy {
    Tick tick;
    std::uint64_t edition = 0;
    TrajectoryId trajectory{};
    Tick filed{};
    std::shared_ptr<const Message> message;
    std::optional<Tick> sent{};  ///< When this robot last passed it on.
  };

  int hops() const;
  bool is_outdated(const Copy& copy, const Progress& progress) const;
  void hear_beacon(const Beacon& beacon, RobotId from, Schedule& schedule);
  void file(const Progress& progress, std::shared_ptr<const Message> message);

  RobotId self_;
  double range_;
  const RoundTrip& round_trip_;
  Tick now_;
  Tick last_beacon_{-1};
  Relay<Progress> relay_;
  std::map<RobotId, Copy> records_;    ///< As they came, to be passed on.
  std::map<RobotId, RobotId> wanted_;  ///< Plan records to ask for, and whom to ask.
  std::map<RobotId, Tick> inquired_;   ///< Those that have been asked for within the lag, and when.
  std::set<RobotId> asked_for_;
};

}  // namespace fleetpact::rmtrack
