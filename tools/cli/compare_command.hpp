#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "tools/cli/command.hpp"
#include "tools/cli/scenario_flags.hpp"

namespace fleetpact::cli {

struct CompareArguments {
  ScenarioFlags scenario;
  std::vector<std::string> axes;
  std::size_t seeds = 5;
  std::string out = "out";
  unsigned threads = 0;
};

/// `fleetpact compare`
ExitStatus compare_command(const CompareArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
