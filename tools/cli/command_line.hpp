#pragma once

#include "tools/cli/command.hpp"

namespace fleetpact::cli {

/// The whole program: parses the command line, runs the command and reports any error.
ExitStatus execute(const Context& context);

}  // namespace fleetpact::cli
