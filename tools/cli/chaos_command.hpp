#pragma once

#include <cstddef>
#include <string>

#include "tools/cli/command.hpp"
#include "tools/cli/scenario_flags.hpp"

namespace fleetpact::cli {

struct ChaosArguments {
  ScenarioFlags scenario;
  std::size_t runs = 200;
  std::string out;
  unsigned threads = 0;
  bool agents = false;
};

/// `fleetpact chaos`
ExitStatus chaos_command(const ChaosArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
