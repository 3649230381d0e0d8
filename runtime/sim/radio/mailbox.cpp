#include "runtime/sim/radio/mailbox.hpp"

#include <algorithm>
#include <tuple>

#include "geometry/hash.hpp"

namespace fleetpact {

std::uint64_t signal_key(std::uint64_t sender_name_hash, Tick tick, Round round, std::uint32_t sequence) {
  return hash_of(sender_name_hash, tick.value, round.value, sequence);
}

bool Mailbox::later(const Delayed& a, const Delayed& b) {
  return std::tie(a.tick, a.round, a.key) > std::tie(b.tick, b.round, b.key);
}

void Mailbox::open(const Opening& opening, std::span<const Signal*> arriving, std::vector<Packet>& inbox,
                   Accounts& accounts) {
  const Faults& faults = opening.faults;
  const std::size_t room = opening.listening && !faults.muted(opening.owner) ? capacity(opening.senders) : 0;
  const std::uint64_t here_and_now = faults.name_hash(opening.owner) + opening.tick.value;
  const auto deliver = [&](const Packet& packet, std::uint64_t key) {
    if (inbox.size() >= room) return void(++accounts.messages.dropped);
    inbox.push_back(packet);
    ++accounts.messages.delivered;
    accounts.digest += scramble(key ^ here_and_now);
  };
  const auto delay = [&](const Signal& signal, int ticks) {
    if (delayed_.size() >= 4 * capacity(opening.senders)) return void(++accounts.messages.dropped);
    delayed_.push_back({opening.tick + ticks, opening.round, signal.key, signal.packet});
    std::ranges::push_heap(delayed_, later);
  };

  for (auto due = due_in(opening.tick); due && *due <= opening.round; due = due_in(opening.tick)) {
    deliver(delayed_.front().packet, delayed_.front().key);
    std::ranges::pop_heap(delayed_, later);
    delayed_.pop_back();
  }

  std::ranges::sort(arriving, {}, [](const Signal* signal) {
    return (std::uint64_t{index_of(signal->packet.from)} << 32U) | signal->sequence;
  });
  for (const Signal* signal : arriving) {
    const Fate fate =
        faults.trouble_radio()
            ? faults.fate(signal->key, slot_of(signal->packet.from, opening.robots), opening.owner)
            : Fate{};
    if (fate.copies == 0) ++accounts.messages.dropped;
    for (int copy = 0; copy < fate.copies; ++copy) {
      fate.late[copy] == 0 ? deliver(signal->packet, signal->key) : delay(*signal, fate.late[copy]);
    }
  }
}

}  // namespace fleetpact
