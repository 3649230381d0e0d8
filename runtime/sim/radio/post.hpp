// Carries signals from one round to the next without a lock. The seats are split into districts. Each
// worker drops what it sends into a bag of its own for each district, and in the next round whichever
// worker serves a district empties all the bags for it.
#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "runtime/sim/radio/mailbox.hpp"

namespace fleetpact {

class Post {
 public:
  Post(std::size_t senders, std::size_t districts) : desks_(senders) {
    for (auto& desk : desks_) {
      for (Side& side : desk) side.bags.resize(districts);
    }
  }

  /// Between rounds: what was sent can now be collected, and what could be collected is void.
  void turn_over() { ++pass_; }

  /// Starts a signal, to be addressed by the calls of `address` that follow.
  void send(std::size_t sender, Signal signal) {
    Side& side = desks_[sender][pass_ % 2];
    if (std::exchange(side.pass, pass_) != pass_) {
      // Left until now so that the thread that made the messages is the one that frees them.
      side.signals.clear();
      side.letters = 0;
    }
    side.signals.push_back(std::move(signal));
  }
  void address(std::size_t sender, std::size_t district, Seat to) {
    Side& side = desks_[sender][pass_ % 2];
    side.bags[district].push_back({to, static_cast<std::uint32_t>(side.signals.size() - 1)});
    ++side.letters;
  }

  /// How many deliveries have been addressed since the last `turn_over`.
  std::size_t letters() const {
    std::size_t count = 0;
    for (const auto& desk : desks_) count += desk[pass_ % 2].pass == pass_ ? desk[pass_ % 2].letters : 0;
    return count;
  }

  /// Calls `take(seat, signal)` for all that was sent to a district before the last `turn_over`.
  /// Every district must be emptied in every round.
  void collect(std::size_t district, auto take) { empty_bags((pass_ + 1) % 2, district, take); }
  /// The same for what has been sent since. Only between rounds.
  void intercept(std::size_t district, auto take) { empty_bags(pass_ % 2, district, take); }

 private:
  struct Letter {
    Seat to;
    std::uint32_t signal;
  };
  struct alignas(64) Side {
    std::uint64_t pass = 0;
    std::size_t letters = 0;
    std::vector<Signal> signals;
    std::vector<std::vector<Letter>> bags;
  };

  void empty_bags(std::size_t parity, std::size_t district, auto& take) {
    for (auto& desk : desks_) {
      Side& side = desk[parity];
      if (side.bags[district].empty()) continue;
      for (const Letter letter : side.bags[district]) take(letter.to, side.signals[letter.signal]);
      side.bags[district].clear();
    }
  }

  std::vector<std::array<Side, 2>> desks_;  ///< One side is written while the other is read.
  std::uint64_t pass_ = 1;
};

}  // namespace fleetpact
