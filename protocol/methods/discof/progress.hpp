// Tells a live-lock from a queue, by the contribution values of section 3.3.
#pragma once

#include <vector>

#include "protocol/methods/discof/intent.hpp"

namespace fleetpact::discof {

/// Equation 2 for `mine` and the robots that conflict with it: whether their plan Q ends nearer to their
/// goals, in sum, than they have been before.
bool promises_progress(const Intent& mine, View others, int horizon);

/// Whether a robot of that rank is among many that are under way, and it is the turn of one of those. In a
/// solid jam only the first in rank is strained, so that one group forms, and where it can help.
bool is_outranked_in_a_crowd(Ballot rank, View others);

/// One robot's progress towards one goal.
///
/// Its contribution value γ (equation 4) is its best distance so far less its present one: the ground
/// that it has given up for others, and must win back before a step counts as progress. Unlike the
/// paper's, it is measured from a local goal that was reached rather than promised, so that a plan
/// which a fault cuts short cannot pass for progress.
class Progress {
 public:
  explicit Progress(int distance = 0) : record_(distance) {}

  /// Call once a tick. `hindered` excuses a tick that was lost to a fault.
  void observe(int distance, bool promising, bool hindered);
  /// Before that, in a tick without a new record.
  void meet(View others);
  /// Before that too: `here` and the neighbours' cells. The same scene again, after others, is a cycle.
  void note_scene(Cell here, View others);
  /// In place of these, for a tick in which it was outranked in a crowd. Only one in several counts.
  void queue(int distance, bool hindered);
  /// The same goal is now measured by another way.
  void rebase(int distance) { record_ = distance; }

  /// C(S_k, G) + γ
  int record() const { return record_; }
  /// For how many ticks it has been on its goal.
  int rested() const { return rested_; }
  /// For how many ticks it has been off it.
  int away() const { return away_; }

  bool live_locked() const;
  /// Whether so many escapes have come to nothing that only a plan all the way to the goals will do.
  /// Escapes are finite for each step of the record, so dissolving cannot bring a live-lock back for ever.
  bool out_of_escapes() const;
  int escapes() const { return escapes_; }
  /// The live-lock has been put to a coupling group.
  void attempted(int escapes = 1);
  /// A firm group that it was in has failed, so no escape will do.
  void skip_escapes();

 private:
  int record_;
  std::vector<RobotId> met_;           ///< The robots under way that it has met since the record, sorted.
  std::vector<std::uint64_t> scenes_;  ///< The last few since the record, as hashes.
  int rested_ = 0;
  int away_ = 0;
  int ticks_queued_ = 0;
  int strain_ = 0;
  int escapes_ = 0;
  int rest_to_forgive_ = 16;
};

}  // namespace fleetpact::discof
