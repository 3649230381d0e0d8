#include "runtime/sim/decisions.hpp"

#include <algorithm>
#include <iterator>

namespace fleetpact {

Accounts& Accounts::operator+=(const Accounts& more) {
  messages += more.messages;
  digest += more.digest;
  busiest = std::max(busiest, more.busiest);
  counters.resize(std::max(counters.size(), more.counters.size()));
  for (std::size_t at = 0; at < more.counters.size(); ++at) {
    // Unsigned, so that no figure from another host can overflow it.
    counters[at].sum = static_cast<std::int64_t>(static_cast<std::uint64_t>(counters[at].sum) +
                                                 static_cast<std::uint64_t>(more.counters[at].sum));
    counters[at].peak = std::max(counters[at].peak, more.counters[at].peak);
  }
  return *this;
}

void Decisions::absorb(Decisions& more) {
  commands.insert(commands.end(), more.commands.begin(), more.commands.end());
  std::ranges::move(more.outlooks, std::back_inserter(outlooks));
  std::ranges::move(more.transmissions, std::back_inserter(transmissions));
  std::ranges::move(more.sketches, std::back_inserter(sketches));
  std::ranges::move(more.commitments, std::back_inserter(commitments));
  std::ranges::move(more.dispatches, std::back_inserter(dispatches));
  claims.insert(claims.end(), more.claims.begin(), more.claims.end());
  accounts += more.accounts;
  more.clear();
}

void Decisions::drop_commands() {
  claims.clear();
  commands.clear();
  std::erase_if(dispatches,
                [](const VehicleDispatch& word) { return !word.dispatch.must_stop || word.dispatch.order; });
}

void Decisions::clear() {
  commands.clear();
  dispatches.clear();
  outlooks.clear();
  transmissions.clear();
  sketches.clear();
  commitments.clear();
  claims.clear();
  accounts = {};
}

}  // namespace fleetpact
