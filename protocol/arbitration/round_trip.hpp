#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "protocol/core/message.hpp"

namespace fleetpact {

/// The rounds that a packet has taken, if it is heard at that moment.
inline std::int64_t rounds_under_way(const Packet& packet, Tick tick, Round round, int rounds) {
  return std::max<std::int64_t>(1, ((tick - packet.sent) * rounds) + (round - packet.round));
}

/// A RoundTrip::lag() that another mind has reported, within bounds that are safe to reckon with.
inline std::int64_t sound_lag(std::int64_t reported) {
  return std::clamp<std::int64_t>(reported, 0, 1 << 16);
}

/// What a mind has measured of the time that a question and its answer take. It steers retries, patience and
/// how far ahead robots agree, and never safety.
class RoundTrip {
 public:
  /// On an ideal radio.
  static constexpr std::int64_t kLeast = 2;

  explicit RoundTrip(int rounds_in_a_tick) : rounds_in_a_tick_(rounds_in_a_tick) {}

  /// One measurement, in rounds. The mean and the deviation are smoothed as TCP does it (RFC 6298).
  void note(std::int64_t rounds) {
    const auto sample = static_cast<float>(std::clamp<std::int64_t>(rounds, kLeast, kLongest));
    if (!is_known()) mean_ = least_ = sample;
    deviation_ += (std::abs(sample - mean_) - deviation_) / 8;
    mean_ += (sample - mean_) / 8;
    // Quickly down and slowly up, so that it follows the radio's own latency and not a queue.
    least_ += (sample - least_) / (sample < least_ ? 2.0F : 512.0F);
  }
  /// The same from a packet that has just been heard: the way back is taken to be as long.
  void note(const Packet& packet, Tick tick, Round round) {
    note(2 * rounds_under_way(packet, tick, round, rounds_in_a_tick_));
  }

  bool is_known() const { return mean_ > 0; }
  /// The mean.
  std::int64_t usual() const { return is_known() ? static_cast<std::int64_t>(mean_ + 0.99F) : kLeast; }
  /// After this an answer is seldom still to come.
  std::int64_t timeout() const {
    return is_known() ? static_cast<std::int64_t>(mean_ + (2 * deviation_) + 0.9F) : kLeast;
  }
  /// Before this an answer seldom comes, so that a repeat would be wasted.
  std::int64_t soonest() const {
    return is_known() ? std::lround(std::max(least_, mean_ - (2 * deviation_))) : kLeast;
  }
  /// The ends of ticks that pass before an answer to what is sent in round 0 is heard. 0 on a quick radio.
  std::int64_t usual_ticks() const { return (usual() - 1) / rounds_in_a_tick_; }
  std::int64_t timeout_ticks() const { return (timeout() - 1) / rounds_in_a_tick_; }
  /// Routine news should go out once in so many ticks. It grows while mail waits in a queue, which a narrow
  /// channel has when it is offered too much.
  std::int64_t period() const {
    const float queueing = mean_ - least_ - (2 * deviation_);
    return 1 + static_cast<std::int64_t>(std::max(0.0F, queueing) / static_cast<float>(rounds_in_a_tick_));
  }
  /// How many ticks ahead a robot has to ask, so that it is not kept waiting. 0 on a quick radio.
  std::int64_t lag() const { return timeout_ticks() + period() - 1; }

 private:
  static constexpr std::int64_t kLongest = 1 << 22;

  int rounds_in_a_tick_;
  float mean_ = 0;
  float deviation_ = 0;
  float least_ = 0;
};

}  // namespace fleetpact
