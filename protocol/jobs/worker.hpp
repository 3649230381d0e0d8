#pragma once

#include <map>
#include <optional>

#include "protocol/core/mind.hpp"
#include "protocol/jobs/neighbour_bids.hpp"
#include "protocol/jobs/patience.hpp"
#include "protocol/jobs/site.hpp"

namespace fleetpact::jobs {

/// One robot's source of goals: it picks a job, serves each stop, and parks. All that it must
/// not forget is on the board, so it starts afresh after a crash.
class Worker {
 public:
  /// What the robot's method has to do in one tick.
  struct Task {
    std::optional<StationId> goal{};  ///< Without one the robot is idle, and may be moved.
    bool is_stop = false;             ///< The goal is a stop of a job, and no parking place.
    bool serves = false;              ///< Nothing may move it.
  };

  /// `site` must outlive it.
  Worker(const Site& site, RobotId id, const Body& body);

  /// `senses` has a board.
  Task sense(const Senses& senses, Effects& effects);
  void hear(const Packet& packet, const Mail& mail);
  /// After `sense`, if the robot waits in a queue. That is no failure to get there.
  void excuse() { patience_.restart(); }

 private:
  void pick_job(const Senses& senses, Effects& effects);
  bool follows_centre(const Offer& offer, Effects& effects);
  std::optional<StationId> pick_park(const Senses& senses);
  void head_for(std::optional<StationId> station);
  Task go_to_stop(const Senses& senses, StationId stop);
  Task go_to_park(const Senses& senses);
  void announce(const Senses& senses, Effects& effects);

  const Site& site_;
  RobotId id_;
  double pace_;
  Timing timing_;
  Patience patience_;
  Tick now_;
  NeighbourBids bids_;
  Bid bid_;  ///< The last that it made.
  Tick bid_due_;

  std::optional<JobId> job_;      ///< That it goes for, and has not begun.
  std::map<JobId, Tick> failed_;  ///< Until when it leaves each to others.
  std::optional<Tick> idle_since_;

  std::optional<JobId> assigned_;
  Tick assigned_at_;                 ///< When the centre sent that.
  std::optional<Tick> asked_since_;  ///< Its last answer, or the first offer if that is later.
  Tick offer_due_;
  bool has_lost_centre_ = false;

  std::optional<StationId> station_;
  std::map<StationId, Tick> taken_;  ///< Until when it takes each parking place for another's.
  std::optional<Tick> parked_;       ///< When it last stood on its own.
};

}  // namespace fleetpact::jobs
