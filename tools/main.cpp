#include <unistd.h>

#include <csignal>
#include <iostream>

#include "protocol/registry.hpp"
#include "tools/cli/command_line.hpp"

int main(int argc, char** argv) {
  // A closed pipe or a limit on file size is then a failed write, which is reported and cleaned up after.
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
  const fleetpact::Registry methods = fleetpact::built_in_methods();
  const fleetpact::cli::Context context{
      methods, std::cout, std::cerr, isatty(STDERR_FILENO) == 1, {argv, argv + argc}};
  return static_cast<int>(fleetpact::cli::execute(context));
}
