#include "runtime/cluster/keys.hpp"

#include <zmq.h>

#include "runtime/sim/run.hpp"

namespace fleetpact {
namespace {

/// ZeroMQ's own spelling of a key, with a zero at its end.
using Z85 = std::array<char, (kKeyBytes * 5 / 4) + 1>;

template <class Kind>
Kind decoded(int status, const Z85& text) {
  if (status != 0) throw RunFailure("this system's ZeroMQ has no CURVE; install one built with libsodium");
  Kind key;
  zmq_z85_decode(key.bytes.data(), text.data());
  return key;
}

}  // namespace

SecretKey draw_secret_key() {
  Z85 open{};
  Z85 secret{};
  return decoded<SecretKey>(zmq_curve_keypair(open.data(), secret.data()), secret);
}

PublicKey public_key_of(const SecretKey& secret) {
  Z85 given{};
  Z85 open{};
  zmq_z85_encode(given.data(), secret.bytes.data(), kKeyBytes);
  return decoded<PublicKey>(zmq_curve_public(open.data(), given.data()), open);
}

}  // namespace fleetpact
