// One direction of one radio under `radio.bitrate`: messages pass one after another, first come first served.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "runtime/sim/radio/timing.hpp"

namespace fleetpact {

class Bandwidth {
 public:
  /// How many rounds after `now` the last bit will have left. Empty if that would take more than a second:
  /// then the message is dropped, and takes up no time.
  std::optional<double> send(const RadioTiming& timing, RadioTime now, std::size_t bytes) {
    return pass(timing, now, 0, timing.airtime(bytes));
  }

  /// The same for a message whose last bit arrives in the round that ends at `now`. It was coming in while it
  /// was being sent, so a radio that had nothing else to receive adds no time.
  std::optional<double> receive(const RadioTiming& timing, RadioTime now, std::size_t bytes) {
    const double airtime = timing.airtime(bytes);
    return pass(timing, now, -std::max(1.0, airtime), airtime);
  }

 private:
  std::optional<double> pass(const RadioTiming& timing, RadioTime now, double earliest, double airtime) {
    const double done = std::max(earliest, busy_for_ - static_cast<double>(now - since_)) + airtime;
    if (done > timing.longest_wait()) return std::nullopt;
    since_ = now;
    busy_for_ = done;
    return done;
  }

  // Kept apart, so that a long run loses no precision.
  RadioTime since_ = 0;
  double busy_for_ = 0;
};

}  // namespace fleetpact
