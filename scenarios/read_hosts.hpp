#pragma once

#include <filesystem>
#include <vector>

#include "runtime/cluster/deployment.hpp"

namespace fleetpact {

/// Reads the file that `run --hosts` names, and adds it and its key files to `inputs`. Throws BadInput.
Deployment read_hosts(const std::filesystem::path& file, const Scenario& scenario,
                      std::vector<std::filesystem::path>& inputs);

}  // namespace fleetpact
