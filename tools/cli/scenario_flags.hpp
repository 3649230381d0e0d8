#pragma once

#include <string>
#include <vector>

#include "scenarios/read_scenario.hpp"

namespace fleetpact::cli {

/// The arguments that say which scenario a command works on. They stay text, because the scenario's reader
/// checks them as it does the keys that they override. An empty one was not given.
struct ScenarioFlags {
  std::string file;
  std::string map;
  std::string scen;
  std::string robots;
  std::string method;
  std::string arbiter;
  std::string seed;
  std::string max_ticks;
  std::vector<std::string> assignments;
  std::vector<std::string> fault_files;

  bool names_a_scenario() const { return !file.empty() || !map.empty(); }
  /// All but the file.
  ScenarioSource changes() const;
  /// Throws BadInput if they name no scenario.
  ScenarioSource source() const;
};

}  // namespace fleetpact::cli
