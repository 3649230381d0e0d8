#include "runtime/cluster/lookup.hpp"

#include <catch2/catch.hpp>

#include "runtime/cluster/transport.hpp"

namespace fleetpact {
namespace {

TEST_CASE("a socket listens on a name, and a line finds it by that") {
  // Address::parse would put the number in its place.
  const Address named{"localhost", 0};
  CHECK(look_up(named).get().value().is_loopback());
  const SecretKey key = draw_secret_key();
  Transport server(key);
  const Address address = server.listen(named, {public_key_of(key)});
  CHECK(address.host == named.host);
  Transport client(key);
  const std::size_t line = client.add_line(Contact{address, public_key_of(key)});
  std::optional<Incoming> call;
  for (int tries = 0; tries < 3000 && !call; ++tries) {
    client.send(line, "hello");
    CHECK_FALSE(client.receive(Clock::now()));
    call = server.receive(Clock::now() + std::chrono::milliseconds(20));
  }
  CHECK(call.value().bytes == "hello");
}

}  // namespace
}  // namespace fleetpact
