#include "tools/cli/goal_book.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "scenarios/document/json.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/fleets/places.hpp"

namespace fleetpact::cli {
namespace {

void check_version(const Field& top) {
  const Field version = top.require("version");
  if (version.positive() != kGoalsVersion)
    version.fail(fmt::format("this fleetpact knows version {}", kGoalsVersion));
}

std::string state_of(const RobotStatus& status) {
  if (!status.goal) return "idle";
  if (status.has_arrived) return "arrived";
  return status.obstacle.empty() ? "moving" : "blocked";
}

}  // namespace

Node node_of(const std::optional<Point>& point) {
  if (!point) return {};
  Node list = Node::list();
  list.children = {Node::of_number(point->x), Node::of_number(point->y)};
  return list;
}

Node versioned() {
  Node top = Node::table();
  top.add("version", Node::of_whole(kGoalsVersion));
  return top;
}

Node parse_request(std::string_view request) {
  if (request.size() > kMaxRequestBytes)
    throw BadInput(fmt::format("a request has at most {} bytes", kMaxRequestBytes));
  Node document = parse_json(request, {.name = "request", .is_file = false});
  check_version(Field(document, ""));
  return document;
}

bool is_a_repeat(std::int64_t revision, const std::optional<Point>& goal, std::int64_t present_revision,
                 const std::optional<Point>& present_goal) {
  if (revision == present_revision) return false;
  if (revision + 1 == present_revision && goal == present_goal) return true;
  throw BadInput(fmt::format("the robot's goal is at revision {}, not {}; ask for its state, and try again",
                             present_revision, revision));
}

GoalBook::GoalBook(const Scenario& scenario, GoalRoom room, Keeper keeper)
    : scenario_(scenario), room_(std::move(room)), keeper_(std::move(keeper)), entries_(room_.radii.size()) {
  for (const Mission& robot : scenario.robots) {
    robots_.push_back({robot.start.position});
    if (!robot.goals.empty()) robots_.back().goal = robot.goals.back();
  }
}

std::vector<std::string> GoalBook::restore(const Node& journal) {
  const Field top(journal, "");
  check_version(top);
  top.allow_keys({"version", "goals"});
  std::vector<std::string> warnings;
  std::vector<Field> items;
  for (const Field& item : top.require("goals").items()) {
    const std::string& name = item.require("robot").text();
    if (std::ranges::count(scenario_.robots, name, &Mission::name) > 0) {
      items.push_back(item);
    } else {
      absent_.push_back(item.node());
      warnings.push_back(
          fmt::format("the journal has a goal for {}, which is not in the scenario; it is kept, and not used",
                      in_quotes(name)));
    }
  }
  for (const Field& item : items) {
    item.allow_keys({"robot", "revision", "goal"});
    const NewGoal wish = wish_in(item);
    entries_[wish.robot] = {item.require("revision").whole(1, kMostRevisions), wish.goal};
    apply(wish);
  }
  // Only now, since one may lie where the scenario had put another.
  for (const Field& item : items) {
    const NewGoal wish = wish_in(item);
    try {
      check_goal(wish, robots_, scenario_, room_);
    } catch (const BadInput& problem) {
      item.fail(problem.what());
    }
  }
  return warnings;
}

void GoalBook::open(std::span<const RobotStatus> robots) {
  robots_.assign(robots.begin(), robots.end());
  for (const NewGoal& restored : std::exchange(changes_, {})) apply(restored);
}

std::vector<NewGoal> GoalBook::close() { return std::exchange(changes_, {}); }

Slot GoalBook::robot_named(const Field& name) const {
  const auto found = std::ranges::find(scenario_.robots, name.text(), &Mission::name);
  if (found == scenario_.robots.end()) name.fail("the fleet has no robot " + in_quotes(name.text()));
  return static_cast<Slot>(found - scenario_.robots.begin());
}

NewGoal GoalBook::wish_in(const Field& fields) const {
  NewGoal wish{robot_named(fields.require("robot"))};
  if (const auto goal = fields.find("goal"))
    wish.goal = Places(scenario_.setting.map, scenario_.setting.stations).point(*goal);
  return wish;
}

std::string GoalBook::answer(std::string_view request) try {
  const Node document = parse_request(request);
  const Field top(document, "");
  if (top.find("job") || top.find("control"))
    throw BadInput("only agents take jobs and controls; this is `run --serve`");
  top.allow_keys({"version", "robot", "revision", "goal"});
  // A null goal cancels, so here it differs from none.
  if (document.find("goal") != nullptr)
    change(wish_in(top), top.require("revision").whole(0, kMostRevisions));

  Node reply = versioned();
  std::vector<Node>& rows = reply.add("robots", Node::list()).children;
  if (const auto name = top.find("robot")) {
    rows.push_back(row(robot_named(*name)));
  } else {
    for (Slot robot = 0; robot < robots_.size(); ++robot) rows.push_back(row(robot));
  }
  return to_json(reply);
} catch (const BadInput& problem) {
  return refusal(problem.what());
}

std::string GoalBook::refusal(std::string_view reason) {
  Node reply = versioned();
  reply.add("error", Node::of_text(std::string(reason)));
  return to_json(reply);
}

void GoalBook::change(const NewGoal& wish, std::int64_t revision) {
  Entry& entry = entries_[wish.robot];
  if (is_a_repeat(revision, wish.goal, entry.revision, entry.goal)) return;
  check_goal(wish, robots_, scenario_, room_);
  const Entry former = std::exchange(entry, {revision + 1, wish.goal});
  try {
    if (keeper_) keeper_(journal());
  } catch (const std::runtime_error& problem) {
    entry = former;
    throw BadInput(std::string("the goal could not be saved: ") + problem.what());
  }
  apply(wish);
}

void GoalBook::apply(const NewGoal& wish) {
  robots_[wish.robot] = {robots_[wish.robot].position, wish.goal};
  changes_.push_back(wish);
}

std::string GoalBook::journal() const {
  Node top = versioned();
  Node& goals = top.add("goals", Node::list());
  goals.children = absent_;
  for (Slot robot = 0; robot < entries_.size(); ++robot) {
    if (entries_[robot].revision == 0) continue;
    Node& item = goals.children.emplace_back(Node::table());
    item.add("robot", Node::of_text(scenario_.robots[robot].name));
    item.add("revision", Node::of_whole(entries_[robot].revision));
    item.add("goal", node_of(entries_[robot].goal));
  }
  return to_json(top) + '\n';
}

Node GoalBook::row(Slot robot) const {
  const RobotStatus& status = robots_[robot];
  Node row = Node::table();
  row.add("robot", Node::of_text(scenario_.robots[robot].name));
  row.add("revision", Node::of_whole(entries_[robot].revision));
  row.add("goal", node_of(status.goal));
  row.add("position", node_of(status.position));
  row.add("state", Node::of_text(state_of(status)));
  row.add("reason", status.obstacle.empty() ? Node{} : Node::of_text(status.obstacle));
  return row;
}

}  // namespace fleetpact::cli
