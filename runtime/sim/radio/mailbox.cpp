#include "runtime/sim/radio/mailbox.hpp"

#include <algorithm>
#include <tuple>

#include "geometry/hash.hpp"

namespace fleetpact {
namespace {

void sort_as_sent(std::span<const Signal*> signals) {
  std::ranges::sort(signals, {}, [](const Signal* signal) {
    return (std::uint64_t{index_of(signal->packet.from)} << 32U) | signal->sequence;
  });
}

}  // namespace

std::uint64_t signal_key(std::uint64_t sender_name_hash, Tick tick, Round round, std::uint32_t sequence) {
  return hash_of(sender_name_hash, tick.value, round.value, sequence);
}

bool Mailbox::later(const Delivery& a, const Delivery& b) {
  const auto order = [](const Delivery& one) {
    return std::tie(one.due, one.packet.sent, one.packet.round, one.packet.from, one.sequence,
                    one.is_received);
  };
  return order(a) > order(b);
}

void Mailbox::schedule(const Opening& opening, const Signal& signal, Accounts& accounts) {
  const RadioTiming& timing = opening.timing;
  const Faults& faults = opening.faults;
  const Packet& packet = signal.packet;
  const RadioTime sent = timing.at(packet.sent, packet.round);
  const Fate fate =
      faults.trouble_radio()
          ? faults.fate(signal.key, slot_of(packet.from, opening.robots), opening.owner,
                        static_cast<double>(sent) / static_cast<double>(timing.rounds_per_tick()))
          : Fate{};
  if (fate.copies == 0) ++accounts.messages.dropped;
  for (int copy = 0; copy < fate.copies; ++copy) {
    if (std::ssize(under_way_) / timing.longest_hop_ticks() >=
        static_cast<std::int64_t>(4 * capacity(opening.senders))) {
      ++accounts.messages.dropped;
      continue;
    }
    const std::int64_t hop = timing.hop(signal.sending, signal.key + faults.name_hash(opening.owner) + copy);
    under_way_.push_back(
        {sent + hop + (fate.late[copy] * timing.rounds_per_tick()), packet, signal.sequence, signal.key});
    std::ranges::push_heap(under_way_, later);
  }
}

std::optional<Mailbox::Delivery> Mailbox::take_due(const Opening& opening, Accounts& accounts) {
  const RadioTiming& timing = opening.timing;
  while (!under_way_.empty() && under_way_.front().due <= timing.at(opening.tick, opening.round)) {
    std::ranges::pop_heap(under_way_, later);
    Delivery delivery = std::move(under_way_.back());
    under_way_.pop_back();
    if (delivery.is_received || !timing.limits_bitrate()) return delivery;

    const auto wait = receiver_.receive(timing, delivery.due, delivery.packet.message->bytes().size());
    if (!wait) {
      ++accounts.messages.dropped;
      continue;
    }
    if (whole_rounds(*wait) <= 0) return delivery;
    delivery.due += whole_rounds(*wait);
    delivery.is_received = true;
    under_way_.push_back(std::move(delivery));
    std::ranges::push_heap(under_way_, later);
  }
  return std::nullopt;
}

void Mailbox::keep(const Opening& opening, std::span<const Signal*> sent, Accounts& accounts) {
  sort_as_sent(sent);  // So that the same ones are dropped from a full mailbox, on any number of threads.
  for (const Signal* signal : sent) schedule(opening, *signal, accounts);
}

void Mailbox::open(const Opening& opening, std::span<const Signal*> sent, std::vector<Packet>& inbox,
                   Accounts& accounts) {
  const Faults& faults = opening.faults;
  if (opening.listening && faults.paused(opening.owner)) return keep(opening, sent, accounts);

  const std::size_t room = opening.listening && !faults.muted(opening.owner) ? capacity(opening.senders) : 0;
  const std::uint64_t here_and_now = faults.name_hash(opening.owner) + opening.tick.value;
  const auto deliver = [&](auto&& packet, std::uint64_t key) {
    if (inbox.size() >= room) return void(++accounts.messages.dropped);
    inbox.push_back(std::forward<decltype(packet)>(packet));
    ++accounts.messages.delivered;
    accounts.digest += scramble(key ^ here_and_now);
  };

  const bool comes_at_once = opening.timing.is_ideal() && !faults.trouble_radio();
  if (!comes_at_once) keep(opening, sent, accounts);
  if (!under_way_.empty()) {
    while (std::optional<Delivery> due = take_due(opening, accounts))
      deliver(std::move(due->packet), due->key);
  }
  if (!comes_at_once) return;
  sort_as_sent(sent);
  for (const Signal* signal : sent) deliver(signal->packet, signal->key);
}

}  // namespace fleetpact
