#include "tools/web/trace_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <thread>

namespace fleetpact {
namespace {

constexpr std::chrono::milliseconds kPatience{50};

std::string cannot_read() { return "cannot read it: " + std::generic_category().message(errno); }

bool is_regular(int descriptor) {
  struct stat file {};
  return fstat(descriptor, &file) == 0 && S_ISREG(file.st_mode);
}

}  // namespace

TraceFile::TraceFile(std::filesystem::path name, const std::atomic<bool>* follow_until)
    : name_(std::move(name)), follow_until_(follow_until), buffer_(std::size_t{1} << 16U) {
  stream_.exceptions(std::ios::badbit);
}

bool TraceFile::play(Observer& observer) {
  const auto named = [&](const auto& read) {
    try {
      return read();
    } catch (const BadInput& problem) {
      throw BadInput(
          fmt::format("{}: {}", name_ == "-" ? "the standard input" : name_.string(), problem.what()));
    }
  };
  observer.begin(*named([&] { return &reader_.emplace(stream_).scenario(); }));
  while (const std::optional<Frame> frame = named([&] { return reader_->next(); })) observer.observe(*frame);
  if (reader_->summary()) observer.end(*reader_->summary());
  return reader_->summary().has_value();
}

TraceFile::int_type TraceFile::underflow() {
  while (!descriptor_.is_open()) {
    // Without O_NONBLOCK, opening a named pipe would wait for its writer beyond any request to stop.
    descriptor_ = Descriptor(name_ == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                          : open(name_.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
    if (descriptor_.is_open()) break;
    if (errno != ENOENT || !is_following()) throw BadInput(cannot_read());
    std::this_thread::sleep_for(kPatience);
  }
  while (follow_until_ == nullptr || is_following()) {
    if (const auto now = std::chrono::steady_clock::now(); now >= chore_due_) {
      chore_due_ = now + (2 * kPatience);
      chore_();
    }
    pollfd wanted{descriptor_.number(), POLLIN, 0};
    if (poll(&wanted, 1, kPatience.count()) <= 0) continue;
    const ssize_t size = read(descriptor_.number(), buffer_.data(), buffer_.size());
    if (size < 0 && errno != EINTR && errno != EAGAIN) throw BadInput(cannot_read());
    if (size > 0) {
      setg(buffer_.data(), buffer_.data(), buffer_.data() + size);
      return traits_type::to_int_type(buffer_.front());
    }
    if (size == 0 && (follow_until_ == nullptr || !is_regular(descriptor_.number()))) break;
    std::this_thread::sleep_for(kPatience);
  }
  return traits_type::eof();
}

}  // namespace fleetpact
