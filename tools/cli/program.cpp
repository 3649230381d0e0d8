#include "tools/cli/program.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <iostream>

#include "tools/cli/command_line.hpp"

namespace fleetpact {
namespace {

/// The first file to be opened would take the number of a closed stream, and get whatever is printed to that.
void plug_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDONLY);
  }
}

}  // namespace

int run_program(int argc, char** argv, const Registry& methods) {
  plug_closed_streams();
  // A closed pipe or a limit on file size is then a failed write, which is reported and cleaned up after.
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
  cli::Context context{methods, std::cout, std::cerr, isatty(STDERR_FILENO) == 1, {argv, argv + argc}};
  if (context.command_line.empty()) context.command_line = {"fleetpact"};
  return static_cast<int>(cli::execute(context));
}

}  // namespace fleetpact
