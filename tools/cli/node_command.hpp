#pragma once

#include <string>

#include "tools/cli/command.hpp"

namespace fleetpact::cli {

struct NodeArguments {
  std::string listen = "127.0.0.1:7400";
  std::string key;
  std::string admit;
};

/// `fleetpact node`
ExitStatus node_command(const NodeArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
