#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace fleetpact {

/// Where a node listens.
struct Address {
  std::string host;  ///< A name, an IPv4 address, or an IPv6 address in brackets.
  std::uint16_t port = 0;

  /// From HOST:PORT. Throws BadInput.
  static Address parse(std::string_view text);

  std::string text() const { return host + ':' + std::to_string(port); }
  /// By its spelling alone: no name counts, since what a name stands for can change.
  bool is_loopback() const;

  friend bool operator==(const Address&, const Address&) = default;
};

}  // namespace fleetpact
