// What minds have said that stands until they say otherwise, and which of it the world has yet to be told.
#pragma once

#include <optional>
#include <vector>

#include "actors/minds.hpp"
#include "runtime/sim/decisions.hpp"

namespace fleetpact {

class Statements {
 public:
  explicit Statements(std::size_t robots) : robots_(robots), commitments_(robots) {}

  /// By robot. They outlast its crashes.
  std::span<const std::optional<Commitment>> commitments() const { return commitments_; }

  /// Takes a robot's outlook and commitment out of `effects`, and says whether `tell` may have news of it.
  /// Threads may do this for different robots at once.
  bool take(Slot robot, Effects& effects);
  /// Adds what has changed since the last call for that robot.
  void tell(Slot robot, Decisions& decisions);
  /// Adds `sketch` if it is not the last one of that slot.
  void tell(Slot slot, Sketch sketch, Decisions& decisions);
  /// After a crash, and before a `tell`.
  void forget_outlook(Slot robot) { robots_[robot].outlook = {}; }
  /// After a new mission, at which the world forgets the outlook too.
  void reset_outlook(Slot robot) { robots_[robot].outlook = robots_[robot].told = {}; }

 private:
  struct Robot {
    Outlook outlook;
    Outlook told;
    bool commitment_is_new = false;
  };

  std::vector<Robot> robots_;
  std::vector<std::optional<Commitment>> commitments_;
  std::vector<Sketch> sketches_;  ///< By slot, once there is any.
};

}  // namespace fleetpact
