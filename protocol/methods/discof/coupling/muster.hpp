#pragma once

#include <vector>

#include "protocol/methods/discof/coupling/couple.hpp"

namespace fleetpact::discof {

/// What the dossiers of a hearing add up to.
struct Muster {
  /// The robots that answered and can take part. The proposer comes first, and the others by their
  /// distance from it. Empty if the proposer cannot.
  std::vector<Seat> seats;
  /// Members that were left behind on their goals, out of everybody's range.
  std::vector<Seat> finished;
  /// Bodies that will not move.
  std::vector<Sighting> walls;
  /// False if a robot that was called is in sight, has not answered, and is not yet known to be silent.
  bool complete = true;
};

Muster muster(const Rules& rules, const Hearing& hearing);

}  // namespace fleetpact::discof
