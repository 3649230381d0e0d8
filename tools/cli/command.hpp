// What every command is given, and what it gives back.
#pragma once

#include <cstdint>
#include <ostream>
#include <string>
#include <vector>

#include "protocol/core/method.hpp"

namespace fleetpact::cli {

enum class ExitStatus : std::uint8_t {
  success = 0,
  not_all_arrived = 1,
  bad_input = 2,  ///< A command throws BadInput for this,
  collision = 3,
  failure = 4,  ///< and any other exception for this.
};

struct Context {
  const Registry& methods;
  std::ostream& out;  ///< For results.
  std::ostream& err;  ///< For messages and progress.
  bool err_is_terminal = false;
  std::vector<std::string> command_line{};  ///< As it was typed, with the program's name first.

  void warn(const std::vector<std::string>& warnings) const {
    for (const std::string& warning : warnings) err << "fleetpact: warning: " << warning << '\n';
  }
};

}  // namespace fleetpact::cli
