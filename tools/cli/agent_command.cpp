#include "tools/cli/agent_command.hpp"

#include <csignal>
#include <set>

#include "runtime/agents/process/agent_process.hpp"
#include "scenarios/fleets/read_bodies.hpp"
#include "scenarios/key_files.hpp"
#include "tools/cli/agent_requests.hpp"
#include "tools/cli/interrupt.hpp"

namespace fleetpact::cli {
namespace {

std::vector<Contact> read_peers(const AgentArguments& arguments, bool has_key) {
  if (arguments.peer_keys.size() != (has_key ? arguments.peers.size() : 0))
    throw BadInput("with --key, give a --peer-key for each --peer, in the same order; without it, give none");
  std::vector<Contact> peers;
  for (const std::string& text : arguments.peers) {
    try {
      peers.push_back({Address::parse(text)});
    } catch (const BadInput& error) {
      throw BadInput(std::string("--peer: ") + error.what());
    }
    if (has_key) peers.back().key = read_public_keys(arguments.peer_keys[peers.size() - 1]).front();
    if (!has_key && !peers.back().address.is_loopback())
      throw BadInput("--peer: any address but loopback needs --key, --admit and --peer-key");
  }
  return peers;
}

/// It may hold a peer's words.
std::string without_controls(std::string line) {
  std::ranges::replace_if(
      line, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, ' ');
  return line;
}

}  // namespace

ExitStatus agent_command(const AgentArguments& arguments, const Context& context) {
  if (arguments.robots.empty()) throw BadInput("say which robot to run, with --robot");
  if (std::set(arguments.robots.begin(), arguments.robots.end()).size() < arguments.robots.size())
    throw BadInput("--robot: name each robot once");
  if (arguments.state.empty()) throw BadInput("name a folder for the agent's state, with --state");
  const Door door = read_door(arguments.door);
  if (door.address.host == "0.0.0.0" || door.address.host == "[::]")
    throw BadInput("--listen: peers are told this address, so give one by which they reach this machine");

  const Node document = assemble_document(arguments.scenario.source());
  std::vector<std::string> warnings;
  const Scenario scenario = read_scenario_for_any_bodies(document, context.methods, &warnings);
  if (!scenario.faults.empty() || scenario.radio_loss > 0 || scenario.radio != RadioModel{})
    warnings.emplace_back(
        "an agent has a real network, and ignores the scenario's faults and slow or lossy radio");
  context.warn(warnings);
  const std::optional<OutsideBodies> bodies = read_bodies(document, scenario, context.methods);
  if (!bodies) throw BadInput("an agent drives an outside vehicle, so its scenario needs the key 'bodies'");

  const agents::ProcessOptions options{
      .robots = arguments.robots,
      .state = arguments.state,
      .address = door.address,
      .key = door.key,
      .admitted = door.admitted,
      .peers = read_peers(arguments, door.key.has_value()),
      .answer = answer_as_agent,
      .log = [&context](const std::string& line) { context.err << without_controls(line) << std::endl; }};
  const InterruptGuard interrupt;
  // Neither a reader of its log that goes away nor a limit on the size of files may end it.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  agents::run_agents(scenario, context.methods, *bodies, options, interrupt.stop_requested());
  return ExitStatus::success;
}

}  // namespace fleetpact::cli
