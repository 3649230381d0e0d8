#include "tools/cli/goal_command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>
#include <thread>

#include "scenarios/document/json.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/key_files.hpp"
#include "tools/cli/goal_server.hpp"

namespace fleetpact::cli {
namespace {

using namespace std::chrono_literals;

constexpr Clock::duration kPatience = 10s;
constexpr Clock::duration kRetry = 250ms;

Contact contact_of(const GoalArguments& arguments) {
  if (arguments.key.empty() != arguments.fleet_key.empty())
    throw BadInput("--key and --fleet-key go together");
  Contact contact{Address::parse(arguments.fleet.empty() ? kGoalsAddress : arguments.fleet)};
  if (!arguments.key.empty()) contact.key = read_public_keys(arguments.fleet_key).front();
  return contact;
}

class Client {
 public:
  explicit Client(const GoalArguments& arguments)
      : contact_(contact_of(arguments)),
        transport_(arguments.key.empty() ? std::nullopt : std::optional(read_secret_key(arguments.key))) {}

  /// Repeats the request until it is answered. Throws BadInput if it is refused.
  Node ask(const Node& request) {
    // On a new line, where no answer to an earlier request can come.
    transport_.dial({contact_});
    const Instant deadline = Clock::now() + kPatience;
    std::optional<Incoming> answer;
    // What is sent before the line is up is dropped, so the first tries are quick.
    for (Clock::duration pause = 10ms; !answer; pause = std::min(2 * pause, kRetry)) {
      if (Clock::now() > deadline) {
        throw RunFailure(
            fmt::format("no answer from {}; is `run --serve` up there, and does it admit this key?",
                        contact_.address.text()));
      }
      transport_.send(0, to_json(request));
      answer = transport_.receive(Clock::now() + pause);
    }
    Node reply = parse_json(answer->bytes, {.name = "the fleet's answer", .is_file = false});
    if (const auto error = Field(reply, "").find("error")) throw BadInput(error->text());
    return reply;
  }

 private:
  Contact contact_;
  Transport transport_;
};

/// Null, a position, or a name for the fleet to look up.
Node goal_of(const GoalArguments& arguments) {
  if (arguments.to.empty()) return {};
  if (arguments.cancel) throw BadInput("give --to or --cancel, not both");
  const std::vector<std::string_view> parts = split(arguments.to, ",");
  if (parts.size() < 2 || !parse_number<double>(parts[0])) return Node::of_text(arguments.to);
  const auto x = parts.size() == 2 ? parse_number<double>(parts[0]) : std::nullopt;
  const auto y = parts.size() == 2 ? parse_number<double>(parts[1]) : std::nullopt;
  if (!x || !y || !std::isfinite(*x + *y))
    throw BadInput("--to: expected X,Y or a name, not " + in_quotes(arguments.to));
  return node_of(Point{*x, *y});
}

std::vector<Field> rows_of(const Node& reply) { return Field(reply, "").require("robots").items(); }

bool any_is(std::string_view state, const Node& reply) {
  return std::ranges::any_of(rows_of(reply),
                             [&](const Field& row) { return row.require("state").text() == state; });
}

std::string in_words(const Field& row) {
  const Point at = row.require("position").point();
  std::string line = fmt::format("{}: {} at ({:.2f}, {:.2f})", row.require("robot").text(),
                                 row.require("state").text(), at.x, at.y);
  if (const auto goal = row.find("goal"))
    line += fmt::format(", goal ({:g}, {:g})", goal->point().x, goal->point().y);
  if (const auto reason = row.find("reason")) line += "; " + reason->text();
  return line;
}

}  // namespace

ExitStatus goal_command(const GoalArguments& arguments, const Context& context) {
  const Node goal = goal_of(arguments);
  const bool changes = !arguments.to.empty() || arguments.cancel;
  if (changes && arguments.robot.empty()) throw BadInput("name the robot whose goal it is");
  Client client(arguments);
  Node question = Node::table();
  question.add("version", Node::of_whole(kGoalsVersion));
  if (!arguments.robot.empty()) question.add("robot", Node::of_text(arguments.robot));
  Node reply = client.ask(question);
  if (changes) {
    Node request = question;
    request.add("revision", rows_of(reply).at(0).require("revision").node());
    request.add("goal", goal);
    reply = client.ask(request);
  }
  while (arguments.wait && any_is("moving", reply)) {
    std::this_thread::sleep_for(kRetry);
    reply = client.ask(question);
  }
  if (arguments.json) {
    context.out << to_json(reply) << '\n';
  } else {
    for (const Field& row : rows_of(reply)) context.out << in_words(row) << '\n';
  }
  return arguments.wait && any_is("blocked", reply) ? ExitStatus::not_all_arrived : ExitStatus::success;
}

}  // namespace fleetpact::cli
