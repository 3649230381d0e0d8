#pragma once

#include <string>
#include <vector>

#include "tools/cli/command.hpp"

namespace fleetpact::cli {

struct ViewArguments {
  std::vector<std::string> traces;
  std::string out;
  bool live = false;
  int port = 0;
};

/// `fleetpact view`
ExitStatus view_command(const ViewArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
