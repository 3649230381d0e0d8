#include "tools/cli/fleet_client.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scenarios/document/json.hpp"
#include "scenarios/key_files.hpp"
#include "tools/cli/goal_server.hpp"

namespace fleetpact::cli {
namespace {

using namespace std::chrono_literals;

constexpr Clock::duration kPatience = 10s;

Contact contact_of(const FleetFlags& flags) {
  if (flags.key.empty() != flags.fleet_key.empty()) throw BadInput("--key and --fleet-key go together");
  Contact contact{Address::parse(flags.address.empty() ? kGoalsAddress : flags.address)};
  if (!flags.key.empty()) contact.key = read_public_keys(flags.fleet_key).front();
  return contact;
}

}  // namespace

FleetClient::FleetClient(const FleetFlags& flags)
    : contact_(contact_of(flags)),
      transport_(flags.key.empty() ? std::nullopt : std::optional(read_secret_key(flags.key))) {}

Node FleetClient::ask(const Node& request) {
  // On a new line, where no answer to an earlier request can come.
  transport_.dial({contact_});
  const Instant deadline = Clock::now() + kPatience;
  std::optional<Incoming> answer;
  // What is sent before the line is up is dropped, so the first tries are quick.
  for (Clock::duration pause = 10ms; !answer; pause = std::min(2 * pause, kRetry)) {
    if (Clock::now() > deadline) {
      throw RunFailure(
          fmt::format("no answer from {}; is `run --serve` or an agent up there, and does it admit this key?",
                      contact_.address.text()));
    }
    transport_.send(0, to_json(request));
    answer = transport_.receive(Clock::now() + pause);
  }
  Node reply = parse_json(answer->bytes, {.name = "the fleet's answer", .is_file = false});
  if (const auto error = Field(reply, "").find("error")) throw BadInput(error->text());
  return reply;
}

}  // namespace fleetpact::cli
