// The process of one or more agents: an actor, a store and a connection to the broker for each, and one
// socket for their peers and for requests.
#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "runtime/agents/agent.hpp"
#include "runtime/cluster/transport.hpp"

namespace fleetpact::agents {

/// A longer message from a peer is ignored.
inline constexpr std::size_t kMostParcelBytes = std::size_t{16} << 20U;

struct ProcessOptions {
  std::vector<std::string> robots;
  std::filesystem::path state;
  Address address;
  std::optional<SecretKey> key{};
  std::vector<PublicKey> admitted{};
  std::vector<Contact> peers{};
  /// Answers a request in JSON, on the first robot's actor. With no answer the caller has to ask again.
  std::function<std::optional<std::string>(Agent&, std::string_view)> answer{};
  /// Called by one thread at a time.
  std::function<void(const std::string&)> log{};
};

/// Returns once `stop` is set. Throws BadInput, also if the fleet refuses a robot, and RunFailure.
void run_agents(const Scenario& scenario, const Registry& registry, const OutsideBodies& bodies,
                const ProcessOptions& options, const std::atomic<bool>& stop);

}  // namespace fleetpact::agents
