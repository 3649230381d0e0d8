#include "protocol/arbitration/central.hpp"

#include <fmt/core.h>

#include "protocol/core/method.hpp"

namespace fleetpact {

void require_round_trip(int rounds) {
  if (rounds >= RoundTrip::kLeast) return;
  throw BadInput(fmt::format(
      "radio.rounds is {}, but a ruling takes a round trip to the central arbiter: make it at least {}",
      rounds, RoundTrip::kLeast));
}

}  // namespace fleetpact
