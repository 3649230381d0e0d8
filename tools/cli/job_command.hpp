#pragma once

#include <string>

#include "tools/cli/command.hpp"
#include "tools/cli/fleet_client.hpp"

namespace fleetpact::cli {

struct JobArguments {
  std::string verb;
  std::string id;
  std::string named_id;
  std::string stops;
  std::string priority;
  bool json = false;
  FleetFlags fleet;
};

/// `fleetpact job`
ExitStatus job_command(const JobArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
