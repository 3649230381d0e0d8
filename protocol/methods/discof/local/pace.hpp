#pragma once

#include <algorithm>
#include <cstdint>

#include "protocol/arbitration/round_trip.hpp"
#include "protocol/methods/discof/rules.hpp"

namespace fleetpact::discof::local {

/// What a robot has measured of the radio among its neighbours, and what follows from that: how it shares out
/// a tick's rounds, and how long it waits for anything.
class Pace {
 public:
  explicit Pace(const Rules& rules)
      : rounds_(rules.rounds), lockstep_(rules.lockstep), round_trip_(rules.rounds) {}

  /// Starts a tick. Half of the hops that fit in it go to planning and half to the safety guard, or more
  /// to planning if there are many.
  void open(Tick tick) {
    if (tick - tick_ > 1) awake_since_ = tick;
    tick_ = tick;
    hop_ = (round_trip_.usual() + 1) / 2;
    hops_ = rounds_ / hop_;
    settle_ = Round{std::min<std::int64_t>(hops_ / 6, kMostHopsForWindows) * hop_};
    freeze_ = Round{hops_ < 2 ? rounds_
                              : std::max(hops_ / 2, std::min(hops_ - kHopsForGuard, hops_ * 7 / 10)) * hop_};
  }

  /// Mail that waited while the robot was paused says nothing of the radio.
  void note(const Packet& packet, Round round) {
    if (packet.sent >= awake_since_) round_trip_.note(packet, tick_, round);
  }
  /// A neighbour has answered so many ticks later than the round trip explains. So mail is being lost.
  void note_answer(std::int64_t ticks_overdue) {
    constexpr float kMostTries = 4096;
    const auto tries =
        static_cast<float>(1 + ticks_overdue) / static_cast<float>(1 + round_trip_.timeout_ticks());
    tries_ = tries > tries_ ? std::min({tries, 2 * tries_, kMostTries})
                            : std::max(1.0F, tries_ - ((tries_ - tries) / 8));
  }

  Tick tick() const { return tick_; }
  /// In rounds since the run began.
  std::int64_t time(Tick tick, Round round) const { return (tick.value * rounds_) + round.value; }
  std::int64_t time(Round round) const { return time(tick_, round); }

  const RoundTrip& round_trip() const { return round_trip_; }
  std::int64_t hop() const { return hop_; }
  /// The ticks that a hop takes, rounded up.
  std::int64_t hop_ticks() const { return (hop_ + rounds_ - 1) / rounds_; }
  /// From here robots stop revising their windows, and settle their first steps.
  Round settle() const { return settle_; }
  /// Here each fixes its step, and asks for the cell.
  Round freeze() const { return freeze_; }
  Round last() const { return Round{rounds_}; }

  RadioLimits limits() const {
    return {.leaves_gaps = !lockstep_ || hops_ < 3,
            .spans_ticks = spans_ticks(),
            .is_late = hops_ < 2,
            .longest_free_push = static_cast<int>(std::clamp<std::int64_t>(hops_ / 5, 3, 12))};
  }
  bool spans_ticks() const { return hops_ < 12; }
  /// The ticks within which a question is answered, through delay and loss. 1 on a good radio.
  std::int64_t exchange_ticks() const {
    return static_cast<std::int64_t>(tries_ * static_cast<float>(1 + round_trip_.timeout_ticks()));
  }
  std::int64_t tries() const { return static_cast<std::int64_t>(tries_); }

 private:
  static constexpr std::int64_t kMostHopsForWindows = 7;
  static constexpr std::int64_t kHopsForGuard = 12;

  int rounds_;
  bool lockstep_;
  RoundTrip round_trip_;
  float tries_ = 1;
  Tick tick_;
  Tick awake_since_;
  std::int64_t hop_ = 1;
  std::int64_t hops_ = 0;
  Round settle_;
  Round freeze_;
};

}  // namespace fleetpact::discof::local
