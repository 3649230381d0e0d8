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

/// A `node` process on loopback. It dies with this object, or with this thread.
class Child {
 public:
  /// It keeps to `processors`, unless that is null.
  Child(const std::filesystem::path& program, const cpu_set_t* processors, const Address& address) {
    const std::string listen = address.text();
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) fail(std::strerror(errno));
    const pid_t parent = getpid();
    pid_ = fork();
    if (pid_ == 0 && processors != nullptr) sched_setaffinity(0, sizeof *processors, processors);
    if (pid_ == 0) become_node(program.c_str(), listen.c_str(), parent, ends[1]);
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

  void ignore_output() { close(std::exchange(output_, -1)); }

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
    ignore_output();
    word.pop_back();
    return Address::parse(word);
  }

 private:
  [[noreturn]] static void fail(std::string_view why) {
    throw RunFailure(fmt::format("cannot start a node process: {}", why));
  }

  [[noreturn]] static void become_node(const char* program, const char* listen, pid_t parent, int output) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    std::signal(SIGPIPE, SIG_IGN);
    // In a session of its own it does not get the terminal's Ctrl-C, so the parent can end the run in order.
    if (getppid() == parent && setsid() >= 0 && dup2(output, STDOUT_FILENO) >= 0) {
      execl(program, program, "node", "--listen", listen, nullptr);
    }
    _exit(EXIT_FAILURE);
  }

  pid_t pid_ = -1;
  int output_ = -1;
  bool ended_ = false;
};

/// The place of one child, which others may take after it.
struct ChildSlot {
  std::filesystem::path program;
  std::optional<cpu_set_t> processors;
  Address address{"127.0.0.1", 0};
  std::unique_ptr<Child> child{};
  Instant started{};

  void start() {
    started = Clock::now();
    child = std::make_unique<Child>(program, processors ? &*processors : nullptr, address);
  }

  /// At most once a second. The fleet calls the address until a node answers there.
  void restart_if_ended() {
    if (!child->has_ended() || Clock::now() - started < std::chrono::seconds(1)) return;
    try {
      start();
    } catch (const RunFailure&) {
      return;  // The system is short of something, so it is tried again later.
    }
    child->ignore_output();
  }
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

FleetFactory on_children(std::filesystem::path program, unsigned count, bool restarts) {
  return [program = std::move(program), count, restarts](const RunState& state, RunOptions options) {
    const std::vector<cpu_set_t> shares = deal_out_processors(count);
    std::vector<std::shared_ptr<ChildSlot>> slots;
    while (slots.size() < count) {
      const auto share = shares.empty() ? std::nullopt : std::optional(shares[slots.size()]);
      slots.emplace_back(std::make_shared<ChildSlot>(ChildSlot{program, share}))->start();
    }
    Deployment deployment;
    for (const std::shared_ptr<ChildSlot>& slot : slots) {
      slot->address = slot->child->await_address();
      const std::size_t number = deployment.hosts.size() + 1;
      const auto has_ended = [slot, restarts] {
        if (restarts) slot->restart_if_ended();
        return !restarts && slot->child->has_ended();
      };
      deployment.hosts.push_back({.name = restarts
                                              ? fmt::format("{} (at {})", number, slot->address.text())
                                              : fmt::format("{} (process {})", number, slot->child->pid()),
                                  .contact = {slot->address},
                                  .has_ended = has_ended});
    }
    // Left to itself, each child would take every core.
    if (options.threads == 0 && count > 1)
      options.threads = std::max(1U, std::thread::hardware_concurrency() / count);
    return on_hosts(std::move(deployment))(state, options);
  };
}

}  // namespace fleetpact
