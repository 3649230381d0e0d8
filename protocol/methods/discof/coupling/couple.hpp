// The decision function for a live-lock (section 4): from the dossiers of some robots, to a coupling
// group and its plan. A proposer applies it under the local arbiter, and the central arbiter under its own.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "protocol/methods/discof/coupling/charter.hpp"
#include "protocol/methods/discof/pilot.hpp"

namespace fleetpact::discof {

/// What a robot tells a group that is forming.
struct Dossier {
  Seat seat;
  bool can_move = true;
  int contribution = 0;  ///< −γ: how much farther from its goal it is than it has been.
  int escapes = 0;       ///< Since it last made progress.
  std::vector<Sighting> bodies;
  std::vector<Sighting> silent;
  std::optional<Tick> silent_as_of;
  std::vector<Seat> roster;  ///< Of the firm group that it was in, if that did not finish.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.seat, self.can_move, self.contribution, self.escapes, self.bodies, self.silent,
                 self.silent_as_of, self.roster);
  }
};

Dossier dossier_of(const Pilot& pilot, const Report& report, std::vector<Seat> roster);

/// A group that is forming.
struct Hearing {
  Ballot ballot;
  Tick tick;
  std::uint64_t seed = 0;
  const std::map<RobotId, Dossier>& dossiers;  ///< Of the proposer, and of those called who answered.
  std::span<const RobotId> called;
  bool by_radio = true;  ///< Whether the members have to stay in contact.
};

struct Verdict {
  /// Somebody who matters did not answer, so that nothing is decided or learnt.
  bool adjourned = false;
  std::optional<Charter> charter{};
  /// If the group has no plan: the member that gives its goal up, so that the others may reach theirs.
  std::optional<RobotId> quitter{};
  Outlook outlook{};  ///< The quitter's.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.adjourned, self.charter, self.quitter, self.outlook);
  }
};

/// The robots to call before couple() can decide. Groups merge here: one member brings all its fellows.
std::vector<RobotId> still_to_call(const Hearing& hearing);

Verdict couple(const Rules& rules, const Hearing& hearing);

/// The ballot under which a robot that is live-locked proposes a group.
Ballot ballot_for(const Rules& rules, const Pilot& pilot, std::int64_t now);

/// Lets the pilot of a robot that was heard learn from the verdict.
void abide(const Verdict& verdict, Ballot ballot, Tick tick, Pilot& pilot);

}  // namespace fleetpact::discof
