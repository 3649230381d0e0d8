// Carries signals from one round to the next without a lock. The slots are split into shards. Each
// worker drops what it sends into a bag of its own for each shard, and in the next round whichever
// worker serves a shard empties all the bags for it.
#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "runtime/sim/radio/mailbox.hpp"

namespace fleetpact {

class MailExchange {
 public:
  MailExchange(std::size_t senders, std::size_t shards) : outboxes_(senders) {
    for (auto& outbox : outboxes_) {
      for (Side& side : outbox) side.bags.resize(shards);
    }
  }

  /// Between rounds: what was sent can now be collected, and what could be collected is void.
  void turn_over() { ++pass_; }

  /// Starts a signal, to be addressed by the calls of `address` that follow.
  void send(std::size_t sender, Signal signal) {
    Side& side = outboxes_[sender][pass_ % 2];
    if (std::exchange(side.pass, pass_) != pass_) {
      // Left until now so that the thread that made the messages is the one that frees them.
      side.signals.clear();
      side.letters = 0;
    }
    side.signals.push_back(std::move(signal));
  }
  void address(std::size_t sender, std::size_t shard, Slot to) {
    Side& side = outboxes_[sender][pass_ % 2];
    side.bags[shard].push_back({to, static_cast<std::uint32_t>(side.signals.size() - 1)});
    ++side.letters;
  }

  /// How many deliveries have been addressed since the last `turn_over`.
  std::size_t letters() const {
    std::size_t count = 0;
    for (const auto& outbox : outboxes_)
      count += outbox[pass_ % 2].pass == pass_ ? outbox[pass_ % 2].letters : 0;
    return count;
  }

  /// Calls `take(slot, signal)` for all that was sent to a shard before the last `turn_over`.
  /// Every shard must be emptied in every round.
  void collect(std::size_t shard, auto take) { empty_bags((pass_ + 1) % 2, shard, take); }
  /// The same for what has been sent since. Only between rounds.
  void intercept(std::size_t shard, auto take) { empty_bags(pass_ % 2, shard, take); }

 private:
  struct Letter {
    Slot to;
    std::uint32_t signal;
  };
  struct alignas(64) Side {
    std::uint64_t pass = 0;
    std::size_t letters = 0;
    std::vector<Signal> signals;
    std::vector<std::vector<Letter>> bags;
  };

  void empty_bags(std::size_t parity, std::size_t shard, auto& take) {
    for (auto& outbox : outboxes_) {
      Side& side = outbox[parity];
      if (side.bags[shard].empty()) continue;
      for (const Letter letter : side.bags[shard]) take(letter.to, side.signals[letter.signal]);
      side.bags[shard].clear();
    }
  }

  std::vector<std::array<Side, 2>> outboxes_;  ///< One side is written while the other is read.
  std::uint64_t pass_ = 1;
};

}  // namespace fleetpact
