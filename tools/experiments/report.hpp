#pragma once

#include <iosfwd>
#include <string_view>

#include "tools/experiments/comparison.hpp"

namespace fleetpact {

/// One page that needs no other file and no script. `command` is what made it.
void write_report(const Comparison& comparison, std::string_view command, std::ostream& out);

}  // namespace fleetpact
