#include "tools/cli/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "protocol/method.hpp"

namespace fleetpact::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kBufferBytes = std::size_t{1} << 18U;

bool is_open_as(const struct stat& file, int descriptor) {
  struct stat opened {};
  return fstat(descriptor, &opened) == 0 && opened.st_dev == file.st_dev && opened.st_ino == file.st_ino;
}

/// Where the links from `path` lead, even if nothing is there yet. Empty for a link such as /dev/fd/3,
/// which stands for an open file and not for a name.
fs::path follow_links(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code ignored;
  for (int links = 0; links < kMostLinks; ++links) {
    const fs::path folder = fs::canonical(fs::absolute(path).parent_path(), ignored);
    if (folder.empty()) return path;
    if (folder.string().starts_with("/proc/")) return {};
    if (!fs::is_symlink(path, ignored)) return folder / path.filename();
    path = folder / fs::read_symlink(path, ignored);
  }
  return {};
}

}  // namespace

OutputFile::OutputFile(fs::path name) : name_(std::move(name)), buffer_(kBufferBytes) {
  descriptor_ = open_descriptor();
  if (descriptor_ < 0) {
    const int cause = errno;
    if (cause == ENOSPC || cause == EDQUOT) fail();
    throw BadInput(
        fmt::format("{}: cannot write it: {}", name_.string(), std::generic_category().message(cause)));
  }
  setp(buffer_.data(), buffer_.data() + buffer_.size());
  stream_.exceptions(std::ios::badbit);
}

OutputFile::~OutputFile() {
  close(descriptor_);
  if (!draft_.empty()) unlink(draft_.c_str());
}

int OutputFile::open_descriptor() {
  struct stat old {};
  const bool exists = stat(name_.c_str(), &old) == 0;
  is_standard_output_ = name_ == "-" || (exists && name_ != "/dev/null" && is_open_as(old, STDOUT_FILENO));
  if (is_standard_output_) return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  if (!exists || S_ISREG(old.st_mode)) place_ = follow_links(name_);
  if (place_.empty()) return open(name_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  // A rename would replace even a file that its owner has protected.
  if (exists && access(place_.c_str(), W_OK) != 0) return -1;
  const int descriptor = open_draft();
  if (exists && descriptor >= 0) fchmod(descriptor, old.st_mode & ACCESSPERMS);
  return descriptor;
}

int OutputFile::open_draft() {
  for (int attempt = 0;; ++attempt) {
    const fs::path draft = place_.parent_path() / fmt::format(".fleetpact-{}-{}.part", getpid(), attempt);
    const int descriptor = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
    if (descriptor >= 0) draft_ = draft;
    if (descriptor >= 0 || errno != EEXIST) return descriptor;
  }
}

void OutputFile::save() {
  stream_.flush();
  if (!draft_.empty() && fdatasync(descriptor_) != 0) fail();
}

void OutputFile::commit() {
  save();
  if (!draft_.empty() && rename(draft_.c_str(), place_.c_str()) != 0) fail();
  draft_.clear();
}

void OutputFile::fail() const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), name_.string() + ": cannot write it");
}

OutputFile::int_type OutputFile::overflow(int_type byte) {
  sync();
  return byte == traits_type::eof() ? traits_type::not_eof(byte) : sputc(traits_type::to_char_type(byte));
}

int OutputFile::sync() {
  for (const char* from = pbase(); from < pptr();) {
    const ssize_t written = write(descriptor_, from, pptr() - from);
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) from += written;
  }
  setp(pbase(), epptr());
  return 0;
}

}  // namespace fleetpact::cli
