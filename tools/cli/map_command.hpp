#pragma once

#include <string>

#include "tools/cli/command.hpp"

namespace fleetpact::cli {

struct MapArguments {
  std::string file;
  std::string level;
  std::string graph;
  std::string vehicle_type;
  std::string floor;
  std::string out;
  bool json = false;
};

/// `fleetpact map`
ExitStatus map_command(const MapArguments& arguments, const Context& context);

}  // namespace fleetpact::cli
