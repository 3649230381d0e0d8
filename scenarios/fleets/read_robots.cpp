#include "scenarios/fleets/read_robots.hpp"

#include <fmt/core.h>

#include <array>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/fleets/draw_fleet.hpp"
#include "scenarios/fleets/draw_lane_fleet.hpp"
#include "scenarios/fleets/draw_plane_fleet.hpp"
#include "scenarios/fleets/places.hpp"
#include "scenarios/fleets/roster.hpp"
#include "scenarios/maps/moving_ai.hpp"
#include "scenarios/maps/read_polygon.hpp"

namespace fleetpact {
namespace {

/// A robot as far as it has been read. Its own keys are laid over the defaults.
struct Draft {
  Mission mission;
  bool has_start = false;
  std::int64_t trips = 1;
  bool takes_jobs = false;  ///< So that it gets no goal if it is drawn.
};

void read_goals(const Field& robot, const Places& places, Draft& draft) {
  const std::optional<Field> goal = robot.find("goal");
  const std::optional<Field> goals = robot.find("goals");
  if (goal && goals) robot.fail("it has both 'goal' and 'goals'; keep one of them");
  if (goal || goals) {
    draft.mission.goals.clear();
    draft.mission.endless = goals && goals->node().is_scalar();
  }
  if (goal) draft.mission.goals = {places.point(*goal)};
  if (goals && draft.mission.endless) {
    if (goals->text() != "random") goals->fail("expected a list of places, or the word random");
  } else if (goals) {
    for (const Field& place : goals->items()) draft.mission.goals.push_back(places.point(place));
  }
  if (const auto route = robot.find("route")) {
    draft.mission.route.emplace();
    for (const Field& place : route->items()) draft.mission.route->push_back(place.point());
  }
  if (const auto trips = robot.find("trips")) draft.trips = trips->whole(1, limits::kGoals);
  if (const auto depart = robot.find("depart")) draft.mission.depart = {depart->whole(0, limits::kTicks)};
}

void read_body(const Field& robot, Body& body) {
  if (const auto radius = robot.find("radius")) body.radius = radius->positive();
  if (const auto speed = robot.find("speed")) body.speed = speed->positive();
  if (const auto accel = robot.find("accel")) body.accel = accel->positive();
  if (const auto sensing = robot.find("sensing")) body.sensing = sensing->positive();
  if (const auto cycle = robot.find("cycle")) body.cycle = cycle->whole(1, limits::kCycleTicks);
  if (const auto footprint = robot.find("footprint"))
    body.footprint = Shape::polygon(read_polygon(*footprint, Shape::kMaxCorners));
}

Draft lay_over(Draft draft, const Field& robot, const Places& places) {
  robot.allow_keys(kRobotKeys);
  if (const auto start = robot.find("start")) {
    draft.mission.start = places.pose(*start);
    draft.has_start = true;
  }
  read_goals(robot, places, draft);
  read_body(robot, draft.mission.body);
  return draft;
}

/// Trips apply to a robot with one goal.
Mission with_trips_spelt_out(Draft draft) {
  std::vector<Point>& goals = draft.mission.goals;
  if (goals.size() != 1) return std::move(draft.mission);
  const std::array ends{goals.front(), draft.mission.start.position};
  for (std::int64_t trip = 1; trip < draft.trips; ++trip) goals.push_back(ends[trip % 2]);
  return std::move(draft.mission);
}

void add_listed(const Field& robots, const Draft& defaults, const Places& places, Roster& roster) {
  for (const Field& item : robots.items()) {
    const std::optional<Field> id = item.find("id");
    std::string name = id ? id->text() : std::to_string(roster.size());
    const Field robot(item.node(), "robot " + in_quotes(name));
    Draft draft = lay_over(defaults, robot, places);
    draft.mission.name = std::move(name);
    if (!draft.has_start && (roster.needs_starts() || draft.trips > 1)) robot.fail("'start' is missing");
    if (robot.find("trips") && draft.trips > 1 && draft.mission.goals.size() != 1) {
      robot.fail("'trips' shuttles between 'start' and one 'goal'; give it just one");
    }
    if (draft.mission.goals.empty() && !robot.find("route")) draft.mission.route.reset();
    if (draft.mission.route && draft.mission.goals.size() != 1) {
      robot.fail("'route' leads from 'start' to one 'goal'; give it just one");
    }
    roster.add(with_trips_spelt_out(std::move(draft)), item.node().where());
  }
  if (roster.size() == 0) robots.fail("the list is empty; add a robot, or give a number of robots to draw");
}

/// Adds a robot that has nothing of its own but its two ends.
void add_numbered(const Pose& start, Point goal, Draft draft, std::string_view where, Roster& roster) {
  draft.mission.name = std::to_string(roster.size());
  draft.mission.start = start;
  const bool has_goal = !draft.mission.endless && !draft.takes_jobs;
  if (!has_goal) draft.mission.route.reset();
  draft.mission.goals.clear();
  if (has_goal) draft.mission.goals = {goal};
  roster.add(with_trips_spelt_out(std::move(draft)), where);
}

void add_from_scen(const Field& scen, const std::optional<Field>& robots, const Grid& grid,
                   const Draft& defaults, Roster& roster) {
  std::optional<std::size_t> count;
  if (robots && !robots->node().is_scalar())
    robots->fail("beside 'scen' it is the number of rows to take, not a list");
  if (robots) count = robots->whole(1, limits::kRobots);
  const std::filesystem::path file = scen.path();
  for (const ScenRow& row : parse_moving_ai_scen(read_text(file), file.string(), grid, count)) {
    add_numbered({centre_of(row.start)}, centre_of(row.goal), defaults, row.where, roster);
  }
}

void add_drawn(const Field& robots, const Setting& setting, const Draft& defaults, Roster& roster) {
  const std::size_t count = robots.whole(1, limits::kRobots);
  std::vector<Mission> drawn;
  try {
    const auto draw_in_metres = setting.map.lanes ? draw_lane_fleet : draw_plane_fleet;
    drawn = setting.map.plane
                ? draw_in_metres(setting.map, defaults.mission.body.reach(), count, setting.seed)
                : draw_fleet(*setting.map.grid, count, setting.seed);
  } catch (const BadInput& problem) {
    robots.fail(problem.what());
  }
  const std::string where = robots.node().where();
  for (const Mission& robot : drawn) add_numbered(robot.start, robot.goals.front(), defaults, where, roster);
}

}  // namespace

std::vector<Mission> read_robots(const Field& scenario, const Setting& setting) {
  Draft defaults;
  defaults.takes_jobs = scenario.find("jobs").has_value();
  const Places places(setting.map, setting.stations);
  if (const auto given = scenario.find("defaults")) {
    defaults = lay_over(defaults, *given, places);
    if (const auto id = given->find("id")) id->fail("robots cannot share an id; give it to one of them");
  }
  Roster roster(setting, scenario.find("bodies") ? Roster::Bodies::outside : Roster::Bodies::simulated);
  if (const auto scen = scenario.find("scen")) {
    if (!setting.map.grid) scen->fail("a .scen file holds cells, so it needs a grid map");
    add_from_scen(*scen, scenario.find("robots"), *setting.map.grid, defaults, roster);
  } else if (const auto robots = scenario.find("robots"); !robots) {
    scenario.fail("'robots' is missing; list them, or give a number to draw, as with --robots 10");
  } else if (robots->node().is_scalar()) {
    add_drawn(*robots, setting, defaults, roster);
  } else {
    add_listed(*robots, defaults, places, roster);
  }
  return std::move(roster).finish();
}

}  // namespace fleetpact
