#include "scenarios/fleets/roster.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/fleets/plane_checks.hpp"

namespace fleetpact {
namespace {

BadInput refusal_of(const Mission& robot, std::string_view where, std::string_view problem) {
  return BadInput(fmt::format("{}: robot {}: {}", where, in_quotes(robot.name), problem));
}

}  // namespace

void Roster::add(Mission mission, std::string_view where) {
  try {
    goals_ += std::ssize(mission.goals);
    if (std::ssize(fleet_) >= limits::kRobots || goals_ > limits::kGoals) {
      throw BadInput(fmt::format("the fleet is beyond the limit of {} robots or {} goals", limits::kRobots,
                                 limits::kGoals));
    }
    claim_name(mission.name);
    setting_.map.plane ? check_in_the_plane(mission) : claim_cells(mission);
  } catch (const BadInput& problem) {
    throw refusal_of(mission, where, problem.what());
  }
  fleet_.push_back(std::move(mission));
  if (setting_.map.plane) wheres_.emplace_back(where);
}

std::vector<Mission> Roster::finish() && {
  if (!setting_.map.plane || !needs_starts()) return std::move(fleet_);
  std::optional<Clash> clash = first_clash(fleet_, *setting_.map.plane, setting_.hold_goals);
  if (!clash && setting_.map.lanes)
    clash = first_clash_in_a_zone(fleet_, *setting_.map.lanes, setting_.hold_goals);
  if (clash) throw refusal_of(fleet_[clash->robot], wheres_[clash->robot], clash->problem);
  return std::move(fleet_);
}

void Roster::check_in_the_plane(const Mission& mission) const {
  if (mission.route && setting_.map.lanes)
    throw BadInput("a robot on lanes has no 'route' of its own; list the nodes to pass under 'goals'");
  const Body& body = mission.body;
  if (body.accel && body.speed / *body.accel / setting_.tick_seconds > limits::kBrakingTicks) {
    throw BadInput(fmt::format("it would take over {} ticks to stop; raise its accel, or lengthen the tick",
                               limits::kBrakingTicks));
  }
  if (needs_starts()) check_against_walls(mission, *setting_.map.plane);
}

void Roster::claim_name(const std::string& name) {
  const std::optional<std::u32string> codes = code_points(name);
  if (!codes) throw BadInput("its id is in an unknown encoding; save the file as UTF-8");
  if (codes->empty() || codes->size() > limits::kIdCharacters || std::ranges::any_of(*codes, is_control)) {
    throw BadInput(
        fmt::format("an id has 1 to {} characters, and no control characters", limits::kIdCharacters));
  }
  if (const auto [other, is_new] = names_.emplace(name, size()); !is_new) {
    throw BadInput(fmt::format("robots.{} has this id too; give each robot its own", other->second));
  }
}

void Roster::claim_cells(const Mission& mission) {
  if (mission.route)
    throw BadInput("a robot on a grid cannot keep to a 'route'; leave it out, or use a plane method");
  const Cell start = free_cell(mission.start.position, "start");
  if (const auto [other, is_new] = starts_.emplace(start, size()); !is_new) {
    throw BadInput(fmt::format("robot {} starts at [{}, {}] too; move one of them",
                               in_quotes(fleet_[other->second].name), start.x, start.y));
  }
  Cell last;
  for (const Point goal : mission.goals) last = free_cell(goal, "goal");
  if (mission.goals.empty() || !setting_.hold_goals) return;
  if (const auto [other, is_new] = last_goals_.emplace(last, size()); !is_new) {
    throw BadInput(fmt::format("robot {} ends at [{}, {}] too; move one goal, or set hold_goals: false",
                               in_quotes(fleet_[other->second].name), last.x, last.y));
  }
}

Cell Roster::free_cell(Point place, std::string_view role) const {
  const Grid& grid = *setting_.map.grid;
  const Cell cell = cell_at(place);
  const auto refusal = [&](std::string_view problem) {
    return BadInput(fmt::format("its {} [{}, {}] {}", role, place.x, place.y, problem));
  };
  if (centre_of(cell) != place) throw refusal("is between cells; on a grid, use whole numbers");
  if (!grid.contains(cell)) {
    throw refusal(fmt::format("is off the map, where x runs from 0 to {} and y from 0 to {}",
                              grid.width() - 1, grid.height() - 1));
  }
  if (!grid.is_free(cell))
    throw refusal("is a blocked cell; x is the column and y the row from the top, both from 0");
  return cell;
}

}  // namespace fleetpact
