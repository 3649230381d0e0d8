#include "tools/cli/control_command.hpp"

#include "tools/cli/goal_book.hpp"

namespace fleetpact::cli {

ExitStatus control_command(const ControlArguments& arguments, const Context& context) {
  if (arguments.verb != "remove" || arguments.robot.empty())
    throw BadInput("expected `control remove ROBOT`");
  Node request = versioned();
  request.add("control", Node::of_text(arguments.verb));
  request.add("robot", Node::of_text(arguments.robot));
  FleetClient(arguments.fleet).ask(request);
  context.out << arguments.robot << ": removed\n";
  return ExitStatus::success;
}

}  // namespace fleetpact::cli
