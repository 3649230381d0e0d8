#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <memory>

#include <thread>
#include <utility>

#include "runtime/cluster/deployment.hpp"

namespace fleetpact {
namespace {

/// A `node` process on a free port of loopback. It dies with this object, or with this thread.
class Child {
 public:
  /// It keeps to `processors`, unless that is null.
  Child(const std::filesystem::path& program, const cpu_set_t* processors) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) fail(std::strerror(errno));
    const pid_t parent = getpid();
    pid_ = fork();
    if (pid_ == 0 && processors != nullptr) sched_setaffinity(0, sizeof *processors, processors);
    if (pid_ == 0) become_node(program.c_str(), parent, ends[1]);
    const int error = errno;
    close(ends[1]);
    output_ = ends[0];
    if (pid_ > 0) return;
    close(output_);
    fail(std::strerror(error));
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  ~Child() {
    // It holds nothing worth saving, and only this signal ends one that is stopped.
    if (!has_ended()) kill(pid_, SIGKILL);
    while (!ended_ && waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) continue;
    if (output_ >= 0) close(output_);
  }

  pid_t pid() const { return pid_; }
  bool has_ended() { return ended_ = ended_ || waitpid(pid_, nullptr, WNOHANG) != 0; }

  /// The last word of the first line that it prints. What it prints after that goes nowhere.
  Address await_address() {
    constexpr int kPatienceMilliseconds = 30'000;
    std::string word;
    for (char letter = 0; letter != '\n';) {
      pollfd watched{output_, POLLIN, 0};
      const int ready = poll(&watched, 1, kPatienceMilliseconds);
      if (ready < 0 && errno == EINTR) continue;
      if (ready <= 0 || read(output_, &letter, 1) != 1) fail("it did not come up");
      letter == ' ' ? word.clear() : word.push_back(letter);
    }
    close(std::exchange(output_, -1));
    word.pop_back();
    return Address::parse(word);
  }

 private:
  [[noreturn]] static void fail(std::string_view why) {
    throw RunFailure(fmt::format("cannot start a node process: {}", why));
  }

  [[noreturn]] static void become_node(const char* program, pid_t parent, int output) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    std::signal(SIGPIPE, SIG_IGN);
    // In a session of its own it does not get the terminal's Ctrl-C, so the parent can end the run in order.
    if (getppid() == parent && setsid() >= 0 && dup2(output, STDOUT_FILENO) >= 0) {
      execl(program, program, "node", "--listen", "127.0.0.1:0", nullptr);
    }
    _exit(EXIT_FAILURE);
  }

  pid_t pid_ = -1;
  int output_ = -1;
  bool ended_ = false;
};

/// The processors that this process may use, dealt out to the children. Empty if there are too few to go
/// round.
///
/// A round is a short burst between two messages. Left to itself, Linux wakes the receiver on the sender's
/// processor, where it waits its turn while another stands idle.
std::vector<cpu_set_t> deal_out_processors(unsigned children) {
  cpu_set_t own;
  if (sched_getaffinity(0, sizeof own, &own) != 0 || std::cmp_less(CPU_COUNT(&own), children)) return {};
  std::vector<cpu_set_t> shares(children);
  const auto processors = static_cast<std::size_t>(CPU_COUNT(&own));
  for (std::size_t processor = 0, dealt = 0; processor < CPU_SETSIZE; ++processor) {
    if (CPU_ISSET(processor, &own)) CPU_SET(processor, &shares[dealt++ * children / processors]);
  }
  return shares;
}

}  // namespace

FleetFactory on_children(std::filesystem::path program, unsigned count) {
  return [program = std::move(program), count](const RunState& state, RunOptions options) {
    const std::vector<cpu_set_t> shares = deal_out_processors(count);
    std::vector<std::shared_ptr<Child>> children;
    while (children.size() < count)
      children.push_back(
          std::make_shared<Child>(program, shares.empty() ? nullptr : &shares[children.size()]));
    Deployment deployment;
    for (const std::shared_ptr<Child>& child : children) {
      deployment.hosts.push_back(
          {.name = fmt::format("{} (process {})", deployment.hosts.size() + 1, child->pid()),
           .contact = {child->await_address()},
           .has_ended = [child] { return child->has_ended(); }});
    }
    // Left to itself, each child would take every core.
    if (options.threads == 0 && count > 1)
      options.threads = std::max(1U, std::thread::hardware_concurrency() / count);
    return on_hosts(std::move(deployment))(state, options);
  };
}

}  // namespace fleetpact
