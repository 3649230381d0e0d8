#pragma once

#include <optional>
#include <vector>

#include "protocol/methods/discof/local/neighbourhood.hpp"
#include "protocol/methods/discof/local/two_hop_intents.hpp"
#include "protocol/methods/discof/robot_state.hpp"

namespace fleetpact::discof::local {

/// One robot's part in agreeing on Q with its neighbours, from the start of a tick until the freeze.
///
/// It announces its intent, revises it by decide() as theirs come in, and announces again whenever the
/// change matters to them. A robot at rest keeps quiet until it is asked or pushed. Nothing here is
/// binding: a lost announcement can spoil a plan, but only the floor lets a robot move.
class Negotiation {
 public:
  Negotiation(const Rules& rules, const Pace& pace, RobotState& state, Neighbourhood& neighbours)
      : rules_(rules), pace_(pace), state_(state), neighbours_(neighbours) {}

  void open(bool is_advised);
  void receive(Round round, const Packet& packet, const Announcement& announcement);
  void receive(std::span<const RelayedPath> relayed);
  /// With `curious` it asks every body in sight, to learn which are silent.
  void speak(Round round, bool curious, Effects& effects);
  /// In place of speak(), for a robot whose intent is the central arbiter's.
  void advise(Round round, Effects& effects);
  /// After the freeze it only answers.
  void answer(Round round, Effects& effects);

 private:
  void revise_window(Round round, Effects& effects);
  int rivals_ahead() const;
  bool crowded() const;
  bool worth_telling() const;
  bool must_hear_from(const Neighbourhood::Neighbour& neighbour, Round round, bool curious) const;
  void announce(Round round, std::vector<RobotId> awaiting, Effects& effects);

  const Rules& rules_;
  const Pace& pace_;
  RobotState& state_;
  Neighbourhood& neighbours_;

  TwoHopIntents two_hop_;
  Intent told_;  ///< What the neighbours take this robot's intent to be.
  std::uint32_t serial_ = 0;
  std::optional<Round> spoke_;
  std::int64_t spoke_at_ = -1;  ///< As Pace::time.
  Tick told_in_{-1};
  bool was_busy_ = false;  ///< The last that it told was more than its neighbours would presume.
  bool is_advised_ = false;
  bool owes_answer_ = false;
  bool resumes_push_ = false;
  bool window_stale_ = false;  ///< A conflict has come up since the window was last revised.
  bool step_stale_ = false;    ///< A robot that bears on its first step has spoken since it was decided.
  std::optional<Round> turn_;
  int revisions_ = 0;
};

}  // namespace fleetpact::discof::local
