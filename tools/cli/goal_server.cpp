#include "tools/cli/goal_server.hpp"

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

}  // namespace

GoalServer::GoalServer(const Scenario& scenario, GoalRoom room, const Door& door, const std::string& journal)
    : book_(scenario, std::move(room), keeper_of(journal)), transport_(door.key) {
  if (!journal.empty() && std::filesystem::exists(journal)) book_.restore(read_document(journal));
  address_ = transport_.listen(door.address, door.admitted);
}

std::vector<NewGoal> GoalServer::attend(std::span<const RobotStatus> robots) {
  book_.open(robots);
  for (const Instant closing = Clock::now() + kOfficeHours;
       const auto call = transport_.receive(Clock::now());) {
    if (!call->route.empty()) {
      transport_.answer(call->route,
                        call->flaw == Incoming::Flaw::none
                            ? book_.answer(call->bytes)
                            : GoalBook::refusal("a request is one short frame; use a DEALER socket"));
    }
    if (Clock::now() >= closing) break;
  }
  return book_.close();
}

}  // namespace fleetpact::cli
