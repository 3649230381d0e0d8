#pragma once

#include <string>

#include "tools/cli/command.hpp"

namespace fleetpact::cli {

struct GoalArguments {
  std::string robot;
  std::string to;
  bool cancel = false;
  bool wait = false;
  bool json = false;
  std::string fleet;
  std::string key;
  std::string fleet_key;
};

/// `fleetpact goal`
ExitStatus goal_command(const GoalArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
