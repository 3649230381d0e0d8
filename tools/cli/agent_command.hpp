#pragma once

#include <string>
#include <vector>

#include "tools/cli/node_command.hpp"
#include "tools/cli/scenario_flags.hpp"

namespace fleetpact::cli {

struct AgentArguments {
  ScenarioFlags scenario;
  std::vector<std::string> robots;
  NodeArguments door{.listen = "127.0.0.1:7450", .key = {}, .admit = {}};
  std::vector<std::string> peers;
  std::vector<std::string> peer_keys;
  std::string state;
};

/// `fleetpact agent`
ExitStatus agent_command(const AgentArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
