// The sockets of one process: one that listens, and a line to each process that it calls. ZeroMQ's traps
// are all dealt with here. No call blocks but `listen` and `receive`, and all belong to one thread.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/cluster/address.hpp"
#include "runtime/cluster/keys.hpp"
#include "runtime/live/metronome.hpp"

namespace fleetpact {

/// A longer message is refused. At twice this, its connection is cut before it is read.
inline constexpr std::size_t kMaxMessageBytes = std::size_t{64} << 20U;

/// How to reach a node, and know that it is the one.
struct Contact {
  Address address;
  std::optional<PublicKey> key{};

  static auto fields(auto& self, auto&& visit) { return visit(self.address, self.key); }
};

struct Incoming {
  enum class Flaw : std::uint8_t { none, oversized, in_parts, key_not_admitted };

  Flaw flaw = Flaw::none;  ///< With one there are no bytes.
  std::string bytes{};
  std::optional<std::size_t> line{};  ///< Set for an answer on a line, and empty for a call from outside.
  std::string route{};                ///< For `answer`.
  std::optional<PublicKey> key{};     ///< The caller's, as its handshake proved.
};

/// Throws RunFailure if the system refuses something.
class Transport {
 public:
  /// With a key every connection uses CURVE. Without one, every address must be loopback.
  explicit Transport(const std::optional<SecretKey>& key);
  ~Transport();

  /// Once at most. Returns the address with its real port, if that was 0. Throws BadInput for a keyless
  /// address that is not loopback.
  Address listen(const Address& address, std::vector<PublicKey> admitted);
  /// Hangs up, and opens line i to contacts[i], which keeps trying until it gets through. Throws BadInput for
  /// a contact that cannot be reached safely.
  void dial(const std::vector<std::optional<Contact>>& contacts);
  /// Opens one more in the same way, and returns its number.
  std::size_t add_line(const std::optional<Contact>& contact);

  /// The message is dropped if the line is down or full, so that nothing stale piles up for a later life.
  void send(std::size_t line, std::string_view bytes);
  void answer(const std::string& route, std::string_view bytes);
  /// Empty at `deadline`, and sometimes sooner, as when `descriptor` is readable.
  std::optional<Incoming> receive(Instant deadline, int descriptor = -1);

 private:
  struct Sockets;
  std::unique_ptr<Sockets> sockets_;
};

}  // namespace fleetpact
