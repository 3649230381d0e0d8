#pragma once

#include <string>

#include "tools/cli/command.hpp"

namespace fleetpact::cli {

struct KeygenArguments {
  std::string name;  ///< The two files' path, without .key and .pub.
};

/// `fleetpact keygen`
ExitStatus keygen_command(const KeygenArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
