#include "tools/cli/interrupt.hpp"

#include <cstdint>
#include <ctime>

namespace fleetpact::cli {
namespace {

struct Request {
  std::atomic<bool> made;
  std::atomic<std::int64_t> milliseconds;
};

/// Static, since a signal handler can reach nothing else.
Request& request() {
  static constinit Request the_request{};
  return the_request;
}

void on_signal(int signal) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t milliseconds = (now.tv_sec * 1000) + (now.tv_nsec / 1'000'000);
  // Programs such as timeout(1) send one request twice: to the process, and to its group.
  if (!request().made) {
    request().milliseconds = milliseconds;
    request().made = true;
  } else if (milliseconds - request().milliseconds >= 1000) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

}  // namespace

InterruptGuard::InterruptGuard() : stop_requested_(request().made) {
  stop_requested_ = false;
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  for (std::size_t at = 0; at < kSignals.size(); ++at) {
    sigaction(kSignals[at], nullptr, &former_[at]);
    const bool under_nohup = kSignals[at] == SIGHUP && former_[at].sa_handler == SIG_IGN;
    if (!under_nohup) sigaction(kSignals[at], &action, nullptr);
  }
}

InterruptGuard::~InterruptGuard() {
  for (std::size_t at = 0; at < kSignals.size(); ++at) sigaction(kSignals[at], &former_[at], nullptr);
}

}  // namespace fleetpact::cli
