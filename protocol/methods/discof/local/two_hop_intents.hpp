#pragma once

#include <span>
#include <vector>

#include "protocol/methods/discof/local/mail.hpp"

namespace fleetpact::discof::local {

/// What a robot is told, in one tick, of the robots under way that are two hops from it. Their plans are a
/// tick old and they cannot be answered, so they bear only on the price of its window.
class TwoHopIntents {
 public:
  /// Starts a tick. `sensed` is sorted by id, and must last through the tick.
  void open(View sensed);
  /// Keeps those that are news, and that are near enough to matter. Returns those, until the next call.
  std::span<const Intent> receive(std::span<const RelayedPath> relayed, const Intent& mine, int horizon);
  /// The robots that it senses, and then the others.
  View view();

 private:
  /// Returns whether it is new.
  bool learn_of(RobotId robot);

  View sensed_;
  std::vector<RobotId> known_;  ///< A hash table with open addressing, in which kArbiter marks a gap.
  std::size_t count_known_ = 0;
  std::vector<Intent> far_;
  std::vector<const Intent*> view_;
};

}  // namespace fleetpact::discof::local
