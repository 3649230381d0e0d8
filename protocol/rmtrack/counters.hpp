#pragma once

#include <array>
#include <iterator>
#include <map>
#include <set>
#include <string_view>

#include "protocol/rmtrack/decide.hpp"

namespace fleetpact::rmtrack {

/// Counts decisions for the summary.
class Counters {
 public:
  static constexpr std::string_view kFlips = "flips";
  static constexpr std::string_view kFlipsRefused = "flips_refused";
  static constexpr std::string_view kTrajectories = "trajectories";
  static constexpr std::array kAll{kFlips, kFlipsRefused, kTrajectories};

  /// A waiting robot asks in every tick, and its refusal at one obstacle counts once.
  void count(RobotId asker, const Decision& decision, Effects& effects) {
    if (decision.kind == Decision::Kind::flip) effects.count(kFlips);
    if (decision.kind == Decision::Kind::plan) {
      effects.count(kTrajectories, std::ssize(decision.verdict.trajectories));
      refused_.erase(asker);
    }
    for (const std::uint64_t obstacle : decision.refused) {
      if (refused_[asker].insert(obstacle).second) effects.count(kFlipsRefused);
    }
  }

 private:
  std::map<RobotId, std::set<std::uint64_t>> refused_;
};

}  // namespace fleetpact::rmtrack
