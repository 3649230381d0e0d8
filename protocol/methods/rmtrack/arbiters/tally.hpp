#pragma once

#include <iterator>
#include <map>
#include <set>

#include "protocol/methods/rmtrack/decide.hpp"

namespace fleetpact::rmtrack {

/// Counts decisions for the summary.
class Tally {
 public:
  /// A waiting robot asks in every tick, and its refusal at one obstacle counts once.
  void count(RobotId asker, const Decision& decision, Effects& effects) {
    if (decision.kind == Decision::Kind::flip) effects.count(counters::kFlips);
    if (decision.kind == Decision::Kind::plan) {
      effects.count(counters::kTrajectories, std::ssize(decision.verdict.trajectories));
      refused_.erase(asker);
    }
    for (const std::uint64_t obstacle : decision.refused) {
      if (refused_[asker].insert(obstacle).second) effects.count(counters::kFlipsRefused);
    }
  }

 private:
  std::map<RobotId, std::set<std::uint64_t>> refused_;
};

}  // namespace fleetpact::rmtrack
