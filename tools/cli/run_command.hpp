#pragma once

#include <string>

#include "tools/cli/command.hpp"
#include "tools/cli/node_command.hpp"
#include "tools/cli/scenario_flags.hpp"

namespace fleetpact::cli {

struct RunArguments {
  ScenarioFlags scenario;
  bool json = false;
  std::string positions;
  std::string trace;
  std::string html;
  unsigned threads = 0;  ///< 0 leaves the choice to the runtime.
  unsigned spawn = 0;
  std::string hosts;
  bool realtime = false;
  bool serve = false;
  NodeArguments door{"", "", ""};
  std::string journal;
  std::string events;
};

/// `fleetpact run`
ExitStatus run_command(const RunArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
