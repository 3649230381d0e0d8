#pragma once

#include <string>

#include "runtime/sim/summary.hpp"

namespace fleetpact {

/// The object that `--json` prints, on one line. docs/commands.md promises its fields.
std::string summary_json(const Summary& summary);

}  // namespace fleetpact
