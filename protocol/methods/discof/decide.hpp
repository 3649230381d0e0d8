// DisCoF's decision function: from a view of some robots, to one robot's part of Q. Under the local
// arbiter each robot applies it to itself, with the intents that it has heard. The central arbiter
// applies it to every robot, with the intents of all. Both go on until nothing changes.
//
// The set ρ of coupled robots starts with one robot that has a predictable conflict, which looks for a
// way round the others. If its best way needs a cell that another holds, ρ widens to that robot, which
// inherits the ballot and must make way, and so on. A robot that cannot make way stays, and the one
// that pushed it looks again. This is priority inheritance with backtracking (Okumura et al., PIBT).
#pragma once

#include <optional>

#include "protocol/methods/discof/intent.hpp"
#include "protocol/methods/discof/window.hpp"

namespace fleetpact::discof {

/// A robot that is being decided for, during one tick.
struct Subject {
  Intent intent;
  Aim aim;
  Ballot rank;     ///< Its own priority. From kCoupled up, its intent is fixed.
  int record = 0;  ///< C(S_k, G) + γ
  RadioLimits radio{};
  FewCells promised{};  ///< The cells that it has promised to leave to others in this tick.
  /// How it was going to make way in the last tick, for a push that had not found a vacant cell by then.
  std::optional<Path> way_out{};

  // What decide() remembers between calls.
  std::optional<Path> wish{};        ///< Its path before it had to give way to anybody.
  std::optional<Ballot> cornered{};  ///< The greatest ballot that it could not make way for.
  unsigned searched = 0;             ///< The first steps, as bits, that intent.path is the best among.
};

enum class Phase : std::uint8_t {
  window,     ///< Avoid the conflicts within β, where that is worth it. Robots take turns at this.
  first_step  ///< Settle who gets which cell in this tick.
};

/// Revises subject.intent, and returns whether it changed.
bool decide(const Rules& rules, Subject& subject, View others, Phase phase);

/// Whether Phase::window could improve on the subject's path.
bool worth_revising(const Rules& rules, const Subject& subject, View others);

}  // namespace fleetpact::discof
