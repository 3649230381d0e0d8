#include "tools/cli/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

namespace fleetpact::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kBufferBytes = std::size_t{1} << 18U;
constexpr const char* kOpenFiles = "/proc/self/fd/";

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
  descriptor_ = Descriptor(open_descriptor());
  if (!descriptor_.is_open()) refuse_to_write(name_, errno);
  setp(buffer_.data(), buffer_.data() + buffer_.size());
  stream_.exceptions(std::ios::badbit);
}

OutputFile::~OutputFile() {
  if (!draft_name_.empty()) unlink(draft_name_.c_str());
}

int OutputFile::open_descriptor() {
  struct stat old {};
  const bool exists = stat(name_.c_str(), &old) == 0;
  if (!exists && errno != ENOENT && name_ != "-") return -1;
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
  is_draft_ = true;
  // A file without a name goes with the program, however that ends. Not every file system can make one.
  if (access(kOpenFiles, X_OK) == 0) {
    const int nameless = open(place_.parent_path().c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, DEFFILEMODE);
    if (nameless >= 0) return nameless;
  }
  return name_draft(
      [](const char* name) { return open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE); });
}

int OutputFile::name_draft(const std::function<int(const char*)>& create) {
  for (int attempt = 0;; ++attempt) {
    const fs::path name = place_.parent_path() / fmt::format(".fleetpact-{}-{}.part", getpid(), attempt);
    const int result = create(name.c_str());
    if (result >= 0) draft_name_ = name;
    if (result >= 0 || errno != EEXIST) return result;
  }
}

void OutputFile::save() {
  stream_.flush();
  if (!is_draft_) return;
  if (fdatasync(descriptor_.number()) != 0) fail_to_write(name_);
  const std::string opened = kOpenFiles + std::to_string(descriptor_.number());
  const auto link = [&](const char* name) {
    return linkat(AT_FDCWD, opened.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW);
  };
  if (draft_name_.empty() && name_draft(link) < 0) fail_to_write(name_);
}

void OutputFile::commit() {
  save();
  if (is_draft_ && rename(draft_name_.c_str(), place_.c_str()) != 0) fail_to_write(name_);
  is_draft_ = false;
  draft_name_.clear();
}

OutputFile::int_type OutputFile::overflow(int_type byte) {
  sync();
  return byte == traits_type::eof() ? traits_type::not_eof(byte) : sputc(traits_type::to_char_type(byte));
}

int OutputFile::sync() {
  if (!descriptor_.write({pbase(), pptr()})) fail_to_write(name_);
  setp(pbase(), epptr());
  return 0;
}

}  // namespace fleetpact::cli
