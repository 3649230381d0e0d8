#include "runtime/sim/radio/timing.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/hash.hpp"

namespace fleetpact {
namespace {

/// In rounds: beyond the end of any run, and far from overflowing.
constexpr double kNever = 1e15;

}  // namespace

std::int64_t whole_rounds(double rounds) {
  constexpr double kSlack = 1e-6;
  return static_cast<std::int64_t>(std::ceil(std::min(rounds, kNever) - kSlack));
}

RadioTiming::RadioTiming(const Scenario& scenario)
    : rounds_(std::max(1, scenario.setting.rounds)),
      rounds_per_second_(std::min(kNever, static_cast<double>(rounds_) / scenario.setting.tick_seconds)),
      latency_(scenario.radio.latency * rounds_per_second_),
      jitter_(scenario.radio.jitter * rounds_per_second_),
      rounds_per_byte_(scenario.radio.bitrate > 0 ? 8 * rounds_per_second_ / scenario.radio.bitrate : 0),
      salt_(hash_of(scenario.setting.seed, hash_bytes("jitter"))),
      is_ideal_(!limits_bitrate() && whole_rounds(latency_ + jitter_) <= 1) {
  const double waiting = limits_bitrate() ? 2 * longest_wait() : 0;  // At both ends.
  longest_hop_ticks_ =
      std::max<std::int64_t>(1, (whole_rounds(latency_ + jitter_ + waiting) + rounds_ - 1) / rounds_);
}

std::int64_t RadioTiming::hop(double sending, std::uint64_t key) const {
  const double jitter = jitter_ > 0 ? jitter_ * unit_interval(scramble(key ^ salt_)) : 0;
  return std::max<std::int64_t>(1, whole_rounds(sending + latency_ + jitter));
}

}  // namespace fleetpact
