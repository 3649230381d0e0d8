#include "tools/output/descriptor.hpp"

#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "protocol/core/method.hpp"

namespace fleetpact {
namespace {

std::system_error write_error(const std::filesystem::path& file, int cause) {
  return {cause, std::generic_category(), file.string() + ": cannot write it"};
}

}  // namespace

Descriptor::~Descriptor() {
  if (is_open()) close(number_);
}

bool Descriptor::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(number_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

void fail_to_write(const std::filesystem::path& file) {
  const int cause = errno;
  throw write_error(file, cause);
}

void refuse_to_write(const std::filesystem::path& file, int cause) {
  if (cause == ENOSPC || cause == EDQUOT) throw write_error(file, cause);
  throw BadInput(write_error(file, cause).what());
}

}  // namespace fleetpact
