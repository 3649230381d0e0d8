#include "tools/cli/goal_server.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <cerrno>
#include <filesystem>
#include <utility>

#include "tools/cli/output_file.hpp"

namespace fleetpact::cli {
namespace {

/// The most of each tick that requests may take. The rest of them wait for the next.
constexpr std::chrono::milliseconds kOfficeHours{20};

GoalBook::Keeper keeper_of(const std::string& journal) {
  if (journal.empty()) return {};
  if (OutputFile(journal).place().empty()) throw BadInput("--journal: name an ordinary file");
  return [journal](const std::string& text) {
    OutputFile file(journal);
    file.stream() << text;
    file.commit();
  };
}

/// The journal is replaced whole at each change, so the lock is on a file beside it.
Descriptor lock_journal(const std::string& journal) {
  if (journal.empty()) return Descriptor();
  const std::string name = OutputFile(journal).place().string() + ".lock";
  constexpr mode_t kForEveryone = 0666;
  Descriptor lock(::open(name.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, kForEveryone));
  if (!lock.is_open()) refuse_to_write(name, errno);
  if (::flock(lock.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw BadInput(journal +
                   ": another fleet is running on this journal; stop that one, or name another file");
  return lock;
}

}  // namespace

GoalServer::GoalServer(const Scenario& scenario, GoalRoom room, const Door& door, const std::string& journal)
    : book_(scenario, std::move(room), keeper_of(journal)),
      lock_(lock_journal(journal)),
      transport_(door.key) {
  if (!journal.empty() && std::filesystem::exists(journal)) warnings_ = book_.restore(read_document(journal));
  address_ = transport_.listen(door.address, door.admitted);
}

std::vector<NewGoal> GoalServer::attend(std::span<const RobotStatus> robots) {
  book_.open(robots);
  for (const Instant closing = Clock::now() + kOfficeHours;
       const auto call = transport_.receive(Clock::now());) {
    if (!call->route.empty()) {
      transport_.answer(call->route, call->flaw == Incoming::Flaw::none
                                         ? book_.answer(call->bytes)
                                         : GoalBook::refusal("a request is one short frame"));
    }
    if (Clock::now() >= closing) break;
  }
  return book_.close();
}

}  // namespace fleetpact::cli
