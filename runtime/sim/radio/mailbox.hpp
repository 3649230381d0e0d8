// The receiving end of one radio. Whether a message is lost or late is decided here, so no lock is needed.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "runtime/sim/decisions.hpp"
#include "runtime/sim/faults.hpp"
#include "runtime/sim/radio/bandwidth.hpp"
#include "runtime/sim/radio/timing.hpp"

namespace fleetpact {

/// One transmission, which all its receivers in a process share.
struct Signal {
  Packet packet;
  std::uint32_t sequence = 0;  ///< Among the sender's transmissions of that round.
  std::uint64_t key = 0;       ///< See signal_key.
  double sending = 0;          ///< The rounds until its last bit left the sender, under a bitrate.
};

/// Tells a transmission from every other in a run, whatever place its sender has in the list of robots.
std::uint64_t signal_key(std::uint64_t sender_name_hash, Tick tick, Round round, std::uint32_t sequence);

class Mailbox {
 public:
  /// Who opens it, and when.
  struct Opening {
    const Faults& faults;
    const RadioTiming& timing;
    std::size_t robots = 0;
    Slot owner = 0;
    Tick tick;
    Round round;
    bool listening = true;
    std::size_t senders = 0;  ///< How many can reach the owner.
  };

  /// The most packets in one round. Four times as many may be under way for each tick that a hop can take.
  /// Any more are dropped.
  static constexpr std::size_t capacity(std::size_t senders) { return 1024 + (16 * senders); }

  /// Takes in what was sent in the round before, and fills `inbox` with what is due: the oldest first, then
  /// by sender and as it was sent. The mail of an owner that is paused waits.
  void open(const Opening& opening, std::span<const Signal*> sent, std::vector<Packet>& inbox,
            Accounts& accounts);
  /// Takes in what cannot be heard in this round, whenever it is due.
  void keep(const Opening& opening, std::span<const Signal*> sent, Accounts& accounts);

  /// The first round of `tick` in which something is due.
  std::optional<Round> due_in(const RadioTiming& timing, Tick tick) const {
    if (under_way_.empty()) return std::nullopt;
    const std::int64_t round = under_way_.front().due - timing.at(tick, Round{0});
    if (round > timing.rounds_per_tick()) return std::nullopt;
    return Round{std::max<std::int64_t>(1, round)};
  }

 private:
  struct Delivery {
    RadioTime due = 0;
    Packet packet;
    std::uint32_t sequence = 0;
    std::uint64_t key = 0;
    bool is_received = false;  ///< It has been given its share of the bitrate.
  };

  static bool later(const Delivery& a, const Delivery& b);
  void schedule(const Opening& opening, const Signal& signal, Accounts& accounts);
  /// The next that can be heard by now.
  std::optional<Delivery> take_due(const Opening& opening, Accounts& accounts);

  std::vector<Delivery> under_way_;  ///< A heap, with the first that is due in front.
  Bandwidth receiver_;
};

}  // namespace fleetpact
