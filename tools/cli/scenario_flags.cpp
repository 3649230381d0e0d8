#include "tools/cli/scenario_flags.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scenarios/document/text.hpp"

namespace fleetpact::cli {

ScenarioSource ScenarioFlags::source() const {
  if (!names_a_scenario()) throw BadInput("name a scenario file, or give --map and --robots; see --help");
  if (const std::string name = lower_case(file); name.ends_with(".map") || name.ends_with(".scen")) {
    throw BadInput(fmt::format("{}: a Moving AI file is no scenario; use --map MAP [--scen SCEN]", file));
  }
  ScenarioSource source = changes();
  source.file = file == "-" ? "/dev/stdin" : file;
  return source;
}

ScenarioSource ScenarioFlags::changes() const {
  ScenarioSource source{.fault_files = {fault_files.begin(), fault_files.end()}};
  for (const std::string& assignment : assignments) source.overrides.push_back(Override::parse(assignment));
  const auto override_key = [&](const std::string& key, const std::string& value) {
    std::string flag = "--" + key;
    std::ranges::replace(flag, '_', '-');
    if (!value.empty()) source.overrides.push_back(Override::of_text(key, value, flag));
  };
  override_key("map", map);
  override_key("scen", scen);
  override_key("robots", robots);
  override_key("method", method);
  override_key("arbiter", arbiter);
  override_key("seed", seed);
  override_key("max_ticks", max_ticks);
  return source;
}

}  // namespace fleetpact::cli
