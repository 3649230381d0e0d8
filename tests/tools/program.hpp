// Two ways to use the program: inside the test's process, and as a child.
#pragma once

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>
#include <catch2/catch.hpp>

#include "protocol/methods/registry.hpp"
#include "tests/scratch_folder.hpp"
#include "tools/cli/command_line.hpp"

namespace fleetpact::cli {

struct Outcome {
  ExitStatus status;
  std::string out;
  std::string err;
};

inline Outcome call(std::vector<std::string> arguments, const Registry& methods = built_in_methods()) {
  arguments.insert(arguments.begin(), "fleetpact");
  std::ostringstream out;
  std::ostringstream err;
  const ExitStatus status = execute({methods, out, err, false, std::move(arguments)});
  return {status, out.str(), err.str()};
}

/// The real program, started by a shell in `folder`, where `fleetpact` replaces the shell.
inline pid_t start(const ScratchFolder& folder, const std::string& script) {
  std::vector<std::string> words{"sh", "-c", R"(cd "$1"; fleetpact() { exec "$0" "$@"; }; )" + script,
                                 FLEETPACT_PROGRAM, folder.path("")};
  std::vector<char*> argv;
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  pid_t child = 0;
  REQUIRE(posix_spawnp(&child, "sh", nullptr, nullptr, argv.data(), environ) == 0);
  return child;
}

/// -1 if a signal ended it.
inline int exit_code_of(pid_t child) {
  int status = 0;
  waitpid(child, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

}  // namespace fleetpact::cli
