#include "tools/cli/agent_requests.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "runtime/agents/agent.hpp"
#include "scenarios/document/json.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/fleets/places.hpp"
#include "tools/cli/goal_book.hpp"

namespace fleetpact::cli {
namespace {

using agents::Agent;
using agents::RobotRow;

Node text_or_null(const std::string& text) { return text.empty() ? Node{} : Node::of_text(text); }

std::string state_in(const RobotRow& row) {
  if (!row.is_reachable) return "unreachable";
  if (!row.status.goal) return "idle";
  if (row.status.has_arrived) return "arrived";
  return row.status.is_blocked ? "blocked" : "moving";
}

Node node_of_row(const RobotRow& robot) {
  Node row = Node::table();
  row.add("robot", Node::of_text(robot.robot));
  row.add("revision", Node::of_whole(robot.revision));
  row.add("goal", node_of(robot.status.goal));
  row.add("position", node_of(robot.status.position));
  row.add("state", Node::of_text(state_in(robot)));
  row.add("reason", text_or_null(robot.status.reason));
  return row;
}

Slot row_named(const std::vector<RobotRow>& rows, const Field& name) {
  const auto found = std::ranges::find(rows, name.text(), &RobotRow::robot);
  if (found == rows.end()) name.fail("the fleet has no robot " + in_quotes(name.text()));
  return static_cast<Slot>(found - rows.begin());
}

void change_goal(Agent& agent, const Field& top) {
  const std::vector<RobotRow> rows = agent.robots();
  Scenario fleet;
  fleet.setting = agent.config().setting;
  NewGoal wish{row_named(rows, top.require("robot"))};
  if (const auto goal = top.find("goal"))
    wish.goal = Places(fleet.setting.map, fleet.setting.stations).point(*goal);
  const RobotRow& row = rows[wish.robot];
  if (is_a_repeat(top.require("revision").whole(0, kMostRevisions), wish.goal, row.revision, row.status.goal))
    return;
  GoalRoom room;
  std::vector<RobotStatus> robots;
  for (const RobotRow& other : rows) {
    fleet.robots.emplace_back().name = other.robot;
    robots.push_back({other.status.position.value_or(Point{}), other.status.goal});
    room.radii.push_back(SafetyMargins(other.body, agent.config().position_error()).radius());
  }
  check_goal(wish, robots, fleet, room);
  agent.post_goal(row.robot, {row.revision + 1, wish.goal});
}

Node answer_about_goals(Agent& agent, const Field& top) {
  top.allow_keys({"version", "robot", "revision", "goal"});
  // A null goal cancels, so here it differs from none.
  if (top.node().find("goal") != nullptr) change_goal(agent, top);
  const std::vector<RobotRow> rows = agent.robots();
  Node reply = versioned();
  std::vector<Node>& list = reply.add("robots", Node::list()).children;
  if (const auto name = top.find("robot")) {
    list.push_back(node_of_row(rows[row_named(rows, *name)]));
  } else {
    for (const RobotRow& row : rows) list.push_back(node_of_row(row));
  }
  return reply;
}

void accept_job(Agent& agent, const Field& top) {
  const Field id = top.require("id");
  const std::optional<std::u32string> codes = code_points(id.text());
  if (!codes || codes->empty() || codes->size() > limits::kIdCharacters ||
      std::ranges::any_of(*codes, is_control))
    id.fail(fmt::format("expected 1 to {} characters, and no control characters", limits::kIdCharacters));
  const Setting& setting = agent.config().setting;
  if (setting.stations.empty()) throw BadInput("a job needs stations, and the fleet's scenario has none");
  agents::KeptJob job{.name = id.text()};
  const Field stops = top.require("stops");
  for (const Field& stop : stops.items()) job.stops.push_back(StationNames(setting.stations).id_of(stop));
  if (job.stops.empty() || job.stops.size() > agents::kMostStops)
    stops.fail(fmt::format("expected 1 to {} stations", agents::kMostStops));
  constexpr std::int64_t kMostPriority = 1'000'000'000;
  if (const auto priority = top.find("priority"))
    job.priority = priority->whole(-kMostPriority, kMostPriority);
  agent.add_job(std::move(job));
}

std::optional<Node> answer_about_jobs(Agent& agent, const Field& top) {
  constexpr std::array<std::string_view, 3> kVerbs{"list", "add", "cancel"};
  constexpr std::array kStates{"waiting", "running", "done", "cancelled", "failed"};
  top.allow_keys({"version", "job", "id", "stops", "priority"});
  const std::string_view verb = kVerbs[top.require("job").choice(kVerbs)];
  if (verb == "add") accept_job(agent, top);
  if (verb == "cancel" && !agent.cancel_job(top.require("id").text())) return std::nullopt;
  Node reply = versioned();
  Node& list = reply.add("jobs", Node::list());
  for (const auto& [keeper, job] : agent.jobs()) {
    if (const auto id = top.find("id"); id && id->text() != job.name) continue;
    Node& row = list.children.emplace_back(Node::table());
    row.add("id", Node::of_text(job.name));
    row.add("state", Node::of_text(kStates.at(static_cast<std::size_t>(job.state))));
    row.add("robot", text_or_null(job.robot));
    row.add("keeper", Node::of_text(keeper));
  }
  return reply;
}

Node answer_control(Agent& agent, const Field& top) {
  constexpr std::array<std::string_view, 1> kVerbs{"remove"};
  top.allow_keys({"version", "control", "robot"});
  top.require("control").choice(kVerbs);
  agent.remove(top.require("robot").text());
  return versioned();
}

}  // namespace

std::optional<std::string> answer_as_agent(Agent& agent, std::string_view request) try {
  const Node document = parse_request(request);
  const Field top(document, "");
  if (const auto reason = agent.why_not_joined())
    throw BadInput("this agent has not joined its fleet: " + *reason);
  if (!agent.has_joined()) return std::nullopt;
  if (top.find("control")) return to_json(answer_control(agent, top));
  if (!top.find("job")) return to_json(answer_about_goals(agent, top));
  const std::optional<Node> reply = answer_about_jobs(agent, top);
  return reply ? std::optional(to_json(*reply)) : std::nullopt;
} catch (const BadInput& problem) {
  return GoalBook::refusal(problem.what());
}

}  // namespace fleetpact::cli
