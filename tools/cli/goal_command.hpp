#pragma once

#include <string>

#include "tools/cli/command.hpp"
#include "tools/cli/fleet_client.hpp"

namespace fleetpact::cli {

struct GoalArguments {
  std::string robot;
  std::string to;
  bool cancel = false;
  bool wait = false;
  bool json = false;
  FleetFlags fleet;
};

/// `fleetpact goal`
ExitStatus goal_command(const GoalArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
