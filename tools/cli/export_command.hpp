#pragma once

#include <string>

#include "tools/cli/command.hpp"

namespace fleetpact::cli {

struct ExportArguments {
  std::string trace;
  std::string format;
  std::string out = "-";
  std::string tick;
};

/// `fleetpact export`
ExitStatus export_command(const ExportArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
