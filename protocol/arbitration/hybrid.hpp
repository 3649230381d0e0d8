// What the hybrid arbiters of all methods share. A robot's local arbiter always runs, and its neighbours can
// always deal with it. The centre only advises, so nothing is handed over when it comes or goes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "protocol/arbitration/central.hpp"

namespace fleetpact {

/// The ticks for which advice outlasts the next that is due, so that one lost message changes nothing.
inline constexpr std::int64_t kAdviceGrace = 2;

/// After so many ticks without a report, a centre that advises leaves a robot to its neighbours.
inline std::int64_t advised_silence(std::int64_t lag, std::int64_t period = 1) {
  return (kAdviceGrace * period) + lag;
}

/// A robot's link to a centre that it can do without.
template <class Report, class Ruling>
class AdviceLink {
 public:
  /// The robot has a report once in `period` ticks.
  AdviceLink(Epoch life, int rounds, std::int64_t period = 1) : link_(life, rounds), period_(period) {}

  /// Opens a tick, before anything else.
  void open(Tick tick, Effects& effects) {
    now_ = tick;
    if (!first_tick_) first_tick_ = tick;
    link_.skip(tick, effects);
  }

  /// A centre that is silent is tried now and then, so that it leaves the channel to the neighbours.
  bool wants_report() const { return is_heard() || is_new() || !sent_ || now_ - *sent_ >= kProbePeriod; }
  void submit(Report report, Effects& effects) {
    sent_ = now_;
    link_.submit(now_, std::move(report), effects);
  }

  /// Returns whether new advice has come.
  bool hear(Round round, std::span<const Packet> inbox, Effects& effects) {
    const std::optional<Tick> before = link_.ruled_on();
    const bool may_repeat = is_heard() && round <= kLastRoundToRepeat;
    if (may_repeat || std::ranges::count(inbox, kArbiter, &Packet::from) > 0)
      link_.hear(round, inbox, effects);
    return link_.ruled_on() != before;
  }

  /// Null once it is too old to follow.
  const Ruling* advice() const { return link_.standing(kAdviceGrace * period_); }
  /// Whether the robot has only just started, so that the first advice may still be on its way. `lag` is that
  /// among its neighbours.
  bool is_new(std::int64_t lag = 0) const {
    return now_ - first_tick_.value_or(now_) <= kAdviceGrace + (2 * std::max(lag, link_.lag()));
  }
  const CentralLink<Report, Ruling>& link() const { return link_; }

 private:
  static constexpr std::int64_t kProbePeriod = 4;
  static constexpr Round kLastRoundToRepeat{6};

  bool is_heard() const {
    return link_.last_heard() && now_ - *link_.last_heard() <= advised_silence(link_.lag(), period_);
  }

  CentralLink<Report, Ruling> link_;
  std::int64_t period_;
  Tick now_;
  std::optional<Tick> first_tick_;
  std::optional<Tick> sent_;
};

}  // namespace fleetpact
