#include "tools/cli/node_command.hpp"

#include <ostream>

#include "runtime/hosts/node.hpp"
#include "scenarios/key_files.hpp"
#include "tools/cli/interrupt.hpp"
#include "tools/text/wording.hpp"

namespace fleetpact::cli {

ExitStatus node_command(const NodeArguments& arguments, const Context& context) {
  NodeOptions options;
  try {
    options.address = Address::parse(arguments.listen);
  } catch (const BadInput& error) {
    throw BadInput(std::string("--listen: ") + error.what());
  }
  if (arguments.key.empty() != arguments.admit.empty() ||
      (arguments.key.empty() && !options.address.is_loopback())) {
    throw BadInput(
        "--key and --admit go together, and any address but loopback needs them; see `fleetpact keygen "
        "--help`");
  }
  if (!arguments.key.empty()) {
    options.key = read_secret_key(arguments.key);
    options.admitted = read_public_keys(arguments.admit);
  }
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
