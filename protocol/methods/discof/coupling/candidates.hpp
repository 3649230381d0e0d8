#pragma once

#include <vector>

#include "protocol/methods/discof/coupling/couple.hpp"

namespace fleetpact::discof {

/// What the reports of a forming group add up to.
struct GroupCandidates {
  /// The robots that answered and can take part. The proposer comes first, and the others by their
  /// distance from it. Empty if the proposer cannot.
  std::vector<GroupMember> members;
  /// Members that were left behind on their goals, out of everybody's range.
  std::vector<GroupMember> finished;
  /// Bodies that will not move.
  std::vector<Sighting> walls;
  /// False if a robot that was called is in sight, has not answered, and is not yet known to be silent.
  bool complete = true;
};

GroupCandidates candidates_of(const Rules& rules, const FormingGroup& forming);

}  // namespace fleetpact::discof
