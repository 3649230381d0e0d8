#pragma once

#include <string>

#include "tools/cli/command.hpp"
#include "tools/cli/fleet_client.hpp"

namespace fleetpact::cli {

struct ControlArguments {
  std::string verb;
  std::string robot;
  FleetFlags fleet;
};

/// `fleetpact control`
ExitStatus control_command(const ControlArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
