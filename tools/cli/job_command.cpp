#include "tools/cli/job_command.hpp"

#include "scenarios/document/json.hpp"
#include "scenarios/document/text.hpp"
#include "tools/cli/goal_book.hpp"

namespace fleetpact::cli {
namespace {

Node job_request(const JobArguments& arguments) {
  const std::string& verb = arguments.verb;
  if (verb != "add" && verb != "cancel" && verb != "list")
    throw BadInput("expected `job add`, `cancel` or `list`");
  if (!arguments.id.empty() && !arguments.named_id.empty()) throw BadInput("give the job's id once");
  const std::string id = arguments.id + arguments.named_id;
  if (id.empty() && verb != "list") throw BadInput("name the job, with --id");
  if (verb == "add" ? arguments.stops.empty() : !(arguments.stops + arguments.priority).empty())
    throw BadInput("`job add` needs --stops, and it alone takes that and --priority");
  Node request = versioned();
  request.add("job", Node::of_text(verb));
  if (!id.empty()) request.add("id", Node::of_text(id));
  if (verb != "add") return request;
  Node& stops = request.add("stops", Node::list());
  for (const std::string_view stop : split(arguments.stops, ","))
    stops.children.push_back(Node::of_text(std::string(stop)));
  if (arguments.priority.empty()) return request;
  const auto priority = parse_number<std::int64_t>(arguments.priority);
  if (!priority) throw BadInput("--priority: expected a whole number, not " + in_quotes(arguments.priority));
  request.add("priority", Node::of_whole(*priority));
  return request;
}

}  // namespace

ExitStatus job_command(const JobArguments& arguments, const Context& context) {
  const Node request = job_request(arguments);
  const Node reply = FleetClient(arguments.fleet).ask(request);
  if (arguments.json) {
    context.out << to_json(reply) << '\n';
    return ExitStatus::success;
  }
  for (const Field& row : Field(reply, "").require("jobs").items()) {
    context.out << row.require("id").text() << ": " << row.require("state").text();
    if (const auto robot = row.find("robot")) context.out << ", robot " << robot->text();
    context.out << '\n';
  }
  return ExitStatus::success;
}

}  // namespace fleetpact::cli
