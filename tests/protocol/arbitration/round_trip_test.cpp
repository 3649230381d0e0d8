#include "protocol/arbitration/round_trip.hpp"

#include <catch2/catch.hpp>

namespace fleetpact {
namespace {

TEST_CASE("a steady round trip is measured as it is, and asks for no pause") {
  const std::int64_t rounds = GENERATE(2, 64, 65, 400);
  RoundTrip trip(64);
  for (int sample = 0; sample < 50; ++sample) trip.note(rounds);
  CHECK(trip.soonest() == rounds);
  CHECK(trip.timeout() == rounds);
  CHECK(trip.usual_ticks() == (rounds - 1) / 64);
  CHECK(trip.period() == 1);
}

TEST_CASE("a queue makes a robot speak less often, until it has drained; jitter does not") {
  RoundTrip queued(64);
  RoundTrip jittery(64);
  queued.note(2);
  for (int sample = 0; sample < 60; ++sample) {
    queued.note(640);
    jittery.note(2 + (sample * 97 % 640));
  }
  CHECK(queued.period() > 3);
  CHECK(jittery.period() == 1);
  for (int sample = 0; sample < 30; ++sample) queued.note(2);
  CHECK(queued.period() == 1);
}

}  // namespace
}  // namespace fleetpact
