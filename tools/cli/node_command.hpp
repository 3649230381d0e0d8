#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/cluster/address.hpp"
#include "runtime/cluster/keys.hpp"
#include "tools/cli/command.hpp"

namespace fleetpact::cli {

struct NodeArguments {
  std::string listen = "127.0.0.1:7400";
  std::string key;
  std::string admit;
};

/// Where a process listens, and for whom.
struct Door {
  Address address;
  std::optional<SecretKey> key{};
  std::vector<PublicKey> admitted{};
};

/// From --listen, --key and --admit. Throws BadInput.
Door read_door(const NodeArguments& arguments);

/// `fleetpact node`
ExitStatus node_command(const NodeArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
