#include "tools/cli/program.hpp"

#include <unistd.h>

#include <csignal>
#include <iostream>

#include "tools/cli/command_line.hpp"

namespace fleetpact {

int run_program(int argc, char** argv, const Registry& methods) {
  // A closed pipe or a limit on file size is then a failed write, which is reported and cleaned up after.
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
  cli::Context context{methods, std::cout, std::cerr, isatty(STDERR_FILENO) == 1, {argv, argv + argc}};
  if (context.command_line.empty()) context.command_line = {"fleetpact"};
  return static_cast<int>(cli::execute(context));
}

}  // namespace fleetpact
