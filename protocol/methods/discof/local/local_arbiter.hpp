#pragma once

#include <optional>
#include <span>

#include "protocol/methods/discof/local/coupler.hpp"
#include "protocol/methods/discof/local/negotiation.hpp"
#include "protocol/safety/grid_guard.hpp"

namespace fleetpact::discof::local {

/// A robot's share of the local arbiter. In every round it attends to its coupling group, then to the plan Q
/// that it agrees with its neighbours, and last to the guard, which alone lets it move.
class LocalArbiter {
 public:
  LocalArbiter(const Rules& rules, const Setting& setting, RobotId self, Epoch epoch);

  /// Starts a tick.
  void open(const Senses& senses, Report report, Effects& effects);
  /// After open(): whether it expects to follow the central arbiter in this tick.
  void await_advice(bool awaits) { awaits_advice_ = awaits; }
  void receive(Round round, std::span<const Packet> inbox, Effects& effects);
  /// Last in each round. With `advice` it takes that step, or stays on that cell, if it has yet to fix one.
  void speak(Round round, std::optional<Cell> advice, Effects& effects);

  /// Whether it has a reason of its own not to follow the central arbiter.
  bool needs_own_way() const;
  GridGuard& guard() { return guard_; }

  const std::optional<Outlook>& outlook() const { return state_.outlook(); }
  void sketch(Sketch& sketch) const;

 private:
  bool is_lost_to_radio(const Report& report);
  void negotiate(Round round, Effects& effects);
  void take_advice(Round round, Cell step, Effects& effects);
  void fix_step();
  bool has_a_cell_to_offer() const;
  void promise_ahead();

  Pace pace_;
  Report report_;
  RobotState state_;
  Neighbourhood neighbours_;
  Negotiation negotiation_;
  Coupler coupler_;
  GridGuard guard_;
  bool awaits_advice_ = false;
  bool is_steady_ = true;  ///< In this round: it is not bound to a move.
  std::int64_t ticks_still_ = 0;
  std::int64_t ticks_hindered_ = 0;  ///< By the radio, since one of them last counted against its progress.
};

}  // namespace fleetpact::discof::local
