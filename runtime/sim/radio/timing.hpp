// How long things take on the radio. Time is counted in rounds since the run began, so the last round of one
// tick is the same instant as round 0 of the next. Mail is heard only in the rounds from 1 on.
#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime/sim/scenario.hpp"

namespace fleetpact {

/// In rounds since the run began.
using RadioTime = std::int64_t;

class RadioTiming {
 public:
  explicit RadioTiming(const Scenario& scenario);

  std::int64_t rounds_per_tick() const { return rounds_; }
  RadioTime at(Tick tick, Round round) const { return (tick.value * rounds_) + round.value; }
  /// Whether every hop takes one round.
  bool is_ideal() const { return is_ideal_; }
  bool limits_bitrate() const { return rounds_per_byte_ > 0; }

  /// The whole rounds from sending to arriving, at least one. `sending` is how many rounds it took until the
  /// last bit had left, and `key` a hash that no other delivery has.
  std::int64_t hop(double sending, std::uint64_t key) const;
  /// The most ticks that can pass between sending and hearing, faults aside. At least 1.
  std::int64_t longest_hop_ticks() const { return longest_hop_ticks_; }

  /// In rounds: how long so many bytes occupy a radio.
  double airtime(std::size_t bytes) const { return static_cast<double>(bytes) * rounds_per_byte_; }
  /// In rounds: how long a message may wait for a busy radio.
  double longest_wait() const { return rounds_per_second_; }

 private:
  std::int64_t rounds_;
  double rounds_per_second_;
  double latency_;  ///< In rounds, as is the jitter.
  double jitter_;
  double rounds_per_byte_;
  std::uint64_t salt_;
  bool is_ideal_;
  std::int64_t longest_hop_ticks_;
};

/// Rounds up, but not for the error of a division: 0.3 s are three rounds of 0.1 s, and not four.
std::int64_t whole_rounds(double rounds);

}  // namespace fleetpact
