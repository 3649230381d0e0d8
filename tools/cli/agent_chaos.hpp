#pragma once

#include "tools/cli/chaos_command.hpp"

namespace fleetpact::cli {

/// `fleetpact chaos --agents`
ExitStatus agent_chaos(const ChaosArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
