// CURVE keys, by which the processes of a fleet know each other.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace fleetpact {

inline constexpr std::size_t kKeyBytes = 32;

template <class Tag>
struct Key {
  std::array<std::uint8_t, kKeyBytes> bytes{};

  friend bool operator==(const Key&, const Key&) = default;
};

using PublicKey = Key<struct PublicKeyTag>;
using SecretKey = Key<struct SecretKeyTag>;

/// Both throw RunFailure if ZeroMQ was built without CURVE.
SecretKey draw_secret_key();
PublicKey public_key_of(const SecretKey& secret);

}  // namespace fleetpact
