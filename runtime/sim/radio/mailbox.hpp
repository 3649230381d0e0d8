// The receiving end of one radio. The receiver rolls the faults, so that no one thread does it for all.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "runtime/sim/decisions.hpp"
#include "runtime/sim/faults.hpp"

namespace fleetpact {

/// One transmission, which all its receivers in a process share.
struct Signal {
  Packet packet;
  Round round;                 ///< In which it was sent.
  std::uint32_t sequence = 0;  ///< Among the sender's transmissions of that round.
  std::uint64_t key = 0;       ///< See signal_key.
};

/// Tells a transmission from every other in a run, whatever place its sender has in the list of robots.
std::uint64_t signal_key(std::uint64_t sender_name_hash, Tick tick, Round round, std::uint32_t sequence);

class Mailbox {
 public:
  /// Who opens it, and when.
  struct Opening {
    const Faults& faults;
    std::size_t robots = 0;
    Slot owner = 0;
    Tick tick;
    Round round;
    bool listening = true;
    std::size_t senders = 0;  ///< How many can reach the owner.
  };

  /// The most packets in one round; four times as many may be delayed. Any more are dropped.
  static constexpr std::size_t capacity(std::size_t senders) { return 1024 + (16 * senders); }

  /// Fills `inbox`: first what was delayed until now, then what has just come, by sender and as it was sent.
  void open(const Opening& opening, std::span<const Signal*> arriving, std::vector<Packet>& inbox,
            Accounts& accounts);

  /// The first round of `tick` in which a delayed packet is due.
  std::optional<Round> due_in(Tick tick) const {
    if (delayed_.empty() || delayed_.front().tick > tick) return std::nullopt;
    return delayed_.front().tick < tick ? Round{1} : delayed_.front().round;
  }

 private:
  struct Delayed {
    Tick tick;
    Round round;
    std::uint64_t key = 0;
    Packet packet;
  };

  static bool later(const Delayed& a, const Delayed& b);

  std::vector<Delayed> delayed_;  ///< A heap, with the first that is due in front.
};

}  // namespace fleetpact
