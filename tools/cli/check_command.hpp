#pragma once

#include "tools/cli/command.hpp"
#include "tools/cli/scenario_flags.hpp"

namespace fleetpact::cli {

struct CheckArguments {
  ScenarioFlags scenario;
};

/// `fleetpact check`
ExitStatus check_command(const CheckArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
