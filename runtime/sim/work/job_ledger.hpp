// The world's side of jobs: it keeps the board, lets one robot begin each job, and counts dwells from poses.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/sim/run_state.hpp"

namespace fleetpact {

namespace jobs {
class Site;
}

class JobLedger {
 public:
  /// `state` must outlive it.
  explicit JobLedger(RunState& state);

  /// Before the bodies move: grants each claim of a free robot that stands on a waiting job's first stop.
  void grant(std::span<const JobClaim> claims);
  /// Once for each tick, when the RunState has reached it. Replaces `events` with those since the last call.
  void mark(std::vector<JobEvent>& events);

  bool is_finished() const { return static_cast<std::size_t>(done_) == state_.scenario.job_count(); }
  /// A release that is still to come, the last one, or the last tick in which a robot served a stop.
  Tick busy_until() const { return busy_until_; }
  /// Fills in all that is about jobs.
  void sum_up(Summary& summary) const;

 private:
  void release();
  void post(JobId job);
  void serve(Slot robot, CarriedJob carried);
  bool is_on(Slot robot, StationId station) const;
  std::string why_waiting(const Job& job, const jobs::Site& site) const;
  std::string why_carried(Slot robot, CarriedJob carried) const;

  RunState& state_;
  std::vector<JobId> unreleased_;                    ///< The next is the last.
  std::optional<JobDraw> draw_;                      ///< In place of that, for a stream.
  std::vector<std::optional<Tick>> standing_since_;  ///< By robot: on the station of its next stop.
  std::vector<JobEvent> events_;
  Tick busy_until_;
  std::int64_t done_ = 0;
  std::int64_t begun_ = 0;
  std::int64_t total_wait_ = 0;
  std::int64_t longest_wait_ = 0;
};

}  // namespace fleetpact
