#include "tools/cli/keygen_command.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <ostream>
#include <system_error>

#include "scenarios/document/text.hpp"
#include "scenarios/key_files.hpp"

namespace fleetpact::cli {
namespace {

/// Unlike an OutputFile, it has its mode from the first moment and never replaces anything.
void create(const std::string& file, mode_t mode, const std::string& text) {
  const int descriptor = open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  if (descriptor < 0) {
    throw BadInput(fmt::format("{}: {}", file,
                               errno == EEXIST ? "it exists, and a key is never replaced; choose another name"
                                               : std::strerror(errno)));
  }
  errno = ENOSPC;  // What a short write means.
  const bool saved =
      write(descriptor, text.data(), text.size()) == std::ssize(text) && fsync(descriptor) == 0;
  const int error = errno;
  close(descriptor);
  if (saved) return;
  unlink(file.c_str());
  throw std::system_error(error, std::generic_category(), "cannot write " + file);
}

}  // namespace

ExitStatus keygen_command(const KeygenArguments& arguments, const Context& context) {
  const std::string name = std::filesystem::path(arguments.name).filename();
  if (name.empty()) throw BadInput("name the key, as in `fleetpact keygen north`");
  const std::string secret_file = arguments.name + ".key";
  const std::string public_file = arguments.name + ".pub";
  const SecretKey secret = draw_secret_key();
  create(secret_file, 0600, key_line(secret) + '\n');
  try {
    create(public_file, 0644, fmt::format("{} {}\n", key_line(public_key_of(secret)), in_quotes(name)));
  } catch (...) {
    unlink(secret_file.c_str());
    throw;
  }
  context.out << fmt::format("Keep {} on this machine. Give {} to the others.\n", secret_file, public_file);
  return ExitStatus::success;
}

}  // namespace fleetpact::cli
