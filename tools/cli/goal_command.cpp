#include "tools/cli/goal_command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>
#include <thread>

#include "scenarios/document/json.hpp"
#include "scenarios/document/text.hpp"
#include "tools/cli/goal_book.hpp"

namespace fleetpact::cli {
namespace {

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
  std::string line = fmt::format("{}: {}", row.require("robot").text(), row.require("state").text());
  if (const auto at = row.find("position"))
    line += fmt::format(" at ({:.2f}, {:.2f})", at->point().x, at->point().y);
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
  FleetClient client(arguments.fleet);
  Node question = versioned();
  if (!arguments.robot.empty()) question.add("robot", Node::of_text(arguments.robot));
  Node reply = client.ask(question);
  if (changes) {
    Node request = question;
    request.add("revision", rows_of(reply).at(0).require("revision").node());
    request.add("goal", goal);
    reply = client.ask(request);
  }
  while (arguments.wait && any_is("moving", reply)) {
    std::this_thread::sleep_for(FleetClient::kRetry);
    reply = client.ask(question);
  }
  if (arguments.json) {
    context.out << to_json(reply) << '\n';
  } else {
    for (const Field& row : rows_of(reply)) context.out << in_words(row) << '\n';
  }
  const bool is_held_up = any_is("blocked", reply) || any_is("unreachable", reply);
  return arguments.wait && is_held_up ? ExitStatus::not_all_arrived : ExitStatus::success;
}

}  // namespace fleetpact::cli
