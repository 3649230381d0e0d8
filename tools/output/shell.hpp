#pragma once

#include <span>
#include <string>

namespace fleetpact {

/// A line that a POSIX shell splits into just these words.
std::string shell_command(std::span<const std::string> words);

}  // namespace fleetpact
