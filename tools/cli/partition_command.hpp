#pragma once

#include <string>

#include "tools/cli/command.hpp"

namespace fleetpact::cli {

struct PartitionArguments {
  std::string scenario;
  std::string map;
  std::string radius;
  std::string out;
  bool json = false;
};

/// `fleetpact partition`
ExitStatus partition_command(const PartitionArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
