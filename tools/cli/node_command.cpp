#include "tools/cli/node_command.hpp"

#include <ostream>

#include "runtime/cluster/node.hpp"
#include "scenarios/key_files.hpp"
#include "tools/cli/interrupt.hpp"
#include "tools/output/wording.hpp"

namespace fleetpact::cli {

Door read_door(const NodeArguments& arguments) {
  Door door;
  try {
    door.address = Address::parse(arguments.listen);
  } catch (const BadInput& error) {
    throw BadInput(std::string("--listen: ") + error.what());
  }
  if (arguments.key.empty() != arguments.admit.empty() ||
      (arguments.key.empty() && !door.address.is_loopback())) {
    throw BadInput(
        "--key and --admit go together, and any address but loopback needs them; see `fleetpact keygen "
        "--help`");
  }
  if (!arguments.key.empty()) {
    door.key = read_secret_key(arguments.key);
    door.admitted = read_public_keys(arguments.admit);
  }
  return door;
}

ExitStatus node_command(const NodeArguments& arguments, const Context& context) {
  const Door door = read_door(arguments);
  NodeOptions options;
  options.address = door.address;
  options.key = door.key;
  options.admitted = door.admitted;
  options.log = [&context](const std::string& line) { context.out << line << std::endl; };
  options.on_listening = [&options](const Address& address) {
    options.log("listening on " + address.text());
  };

  const InterruptGuard interrupt;
  const NodeTotals totals = serve_as_node(context.methods, options, interrupt.stop_requested());
  options.log("served " + counted(totals.runs, "run") + " and refused " + counted(totals.refused, "message"));
  return ExitStatus::success;
}

}  // namespace fleetpact::cli
