#pragma once

#include <chrono>
#include <string>

#include "runtime/cluster/transport.hpp"
#include "scenarios/document/document.hpp"

namespace fleetpact::cli {

/// --fleet, --key and --fleet-key
struct FleetFlags {
  std::string address;
  std::string key;
  std::string fleet_key;
};

/// Calls `run --serve`, or an agent.
class FleetClient {
 public:
  static constexpr Clock::duration kRetry = std::chrono::milliseconds(250);

  /// Throws BadInput.
  explicit FleetClient(const FleetFlags& flags);

  /// Repeats the request until it is answered. Throws BadInput if it is refused, and RunFailure after 10 s.
  Node ask(const Node& request);

 private:
  Contact contact_;
  Transport transport_;
};

}  // namespace fleetpact::cli
