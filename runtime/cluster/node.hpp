// One host of a fleet: it serves one run after another, for whoever may call it.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "protocol/core/method.hpp"
#include "runtime/cluster/address.hpp"
#include "runtime/cluster/keys.hpp"

namespace fleetpact {

struct NodeOptions {
  Address address;                    ///< Port 0 takes any that is free.
  std::optional<SecretKey> key{};     ///< Needed on any address but loopback.
  std::vector<PublicKey> admitted{};  ///< With a key: the only processes that may call.
  /// Called once the node can be reached.
  std::function<void(const Address&)> on_listening = [](const Address&) {};
  /// Gets a line for each run that starts or ends, and at most one a second about refusals.
  std::function<void(const std::string&)> log = [](const std::string&) {};
};

struct NodeTotals {
  std::uint64_t runs = 0;
  std::uint64_t refused = 0;  ///< Messages, and callers whose key is not admitted.
};

/// Returns once `stop` is set. Throws BadInput or RunFailure if it cannot listen, and never for what it is
/// sent.
NodeTotals serve_as_node(const Registry& registry, const NodeOptions& options, const std::atomic<bool>& stop);

}  // namespace fleetpact
