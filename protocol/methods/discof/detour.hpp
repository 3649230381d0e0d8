#pragma once

#include <optional>
#include <vector>

#include "protocol/methods/discof/report.hpp"
#include "protocol/methods/discof/rules.hpp"
#include "protocol/methods/discof/silence_detector.hpp"

namespace fleetpact::discof {

/// The silent bodies that one robot remembers and goes round, as if they were walls.
class Detours {
 public:
  enum class Change : std::uint8_t { none, some, body_woke };

  Change observe(const Rules& rules, Tick tick, const Report& report, const Responses& responses);
  /// So that the robot goes and looks again.
  void forget_oldest();

  std::vector<Sighting> bodies() const;
  /// Since when all of them are known to have been silent. One that has only just restarted may not
  /// have been heard yet, so this is as long before the stalest finding as it takes to make one.
  std::optional<Tick> oldest_evidence() const;

 private:
  struct Finding {
    Sighting body;
    Tick confirmed;
  };

  std::vector<Finding> findings_;
  /// For how long a body out of sight is remembered. It doubles each time that one is forgotten, so that
  /// in the end the robot remembers for as long as the way round takes.
  std::int64_t memory_ = 32;
};

}  // namespace fleetpact::discof
