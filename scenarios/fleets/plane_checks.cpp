#include "scenarios/fleets/plane_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "geometry/plane/box_tree.hpp"
#include "protocol/motion/legs.hpp"
#include "scenarios/document/text.hpp"

namespace fleetpact {
namespace {

std::string in_words(Point p) { return fmt::format("[{:g}, {:g}]", p.x, p.y); }

void check_place(const Shape& shape, const Pose& pose, std::string_view role, const FloorPlan& floor) {
  const double clearance = floor.clearance(shape, pose, 0);
  if (clearance >= -kTouchDepth) return;
  const Point place = pose.position;
  const Box& bounds = floor.bounds();
  std::string problem = fmt::format("puts its body {:.3g} m into the wall at {}; move it further away",
                                    -clearance, in_words(floor.nearest_wall(place)));
  if (!bounds.contains(place)) {
    problem = fmt::format("is off the map, whose free space runs from {} to {} in metres",
                          in_words(bounds.low), in_words(bounds.high));
  } else if (!floor.is_free(place)) {
    problem = fmt::format("is not in free space; move it beyond the wall at {}",
                          in_words(floor.nearest_wall(place)));
  }
  throw BadInput(fmt::format("its {} {} {}", role, in_words(place), problem));
}

void check_route(const Mission& robot, const FloorPlan& floor) {
  const Shape shape = robot.body.shape();
  const Path path = route_path(robot, 0, floor);
  const std::optional<Pose> blocked = floor.first_blocked(shape, path.poses());
  if (!blocked) return;
  const Point next = std::next(std::ranges::find(path.poses(), *blocked))->position;
  throw BadInput(
      next == blocked->position
          ? fmt::format("on its route it has no room to turn at {}; move that point away from the wall",
                        in_words(next))
          : fmt::format("its route runs into a wall between {} and {}; add waypoints that lead round it, "
                        "or leave out 'route' to have a way planned",
                        in_words(blocked->position), in_words(next)));
}

/// Without a route a polygon may end with any heading, so all that is sure to be covered is its core.
Region at_last_goal(const Mission& robot, const FloorPlan& floor) {
  if (robot.goals.empty()) return {};
  const Shape shape = robot.body.shape();
  if (!robot.route) return {Convex(robot.goals.back(), shape.core())};
  return shape.at(route_path(robot, robot.goals.size() - 1, floor).poses().back());
}

/// The later and the earlier of two regions that overlap.
std::optional<std::pair<std::size_t, std::size_t>> first_overlap(const std::vector<Region>& regions) {
  std::vector<Box> boxes;
  std::vector<std::size_t> owners;
  for (std::size_t at = 0; at < regions.size(); ++at) {
    if (regions[at].empty()) continue;
    boxes.push_back(bounds_of(regions[at]));
    owners.push_back(at);
  }
  const BoxTree tree(boxes);
  for (std::size_t at = 0; at < boxes.size(); ++at) {
    std::vector<std::uint32_t> near = tree.meeting(boxes[at]);
    std::ranges::sort(near);
    for (const std::uint32_t other : near) {
      if (other < at && gap(regions[owners[at]], regions[owners[other]]) < -kTouchDepth) {
        return std::pair(owners[at], owners[other]);
      }
    }
  }
  return std::nullopt;
}

}  // namespace

void check_against_walls(const Mission& robot, const FloorPlan& floor) {
  const Shape shape = robot.body.shape();
  check_place(shape, robot.start, "start", floor);
  for (const Point goal : std::span(robot.goals).first(robot.route ? 1 : robot.goals.size())) {
    check_place(Shape::disc(shape.core()), {goal}, "goal", floor);
  }
  if (robot.route) check_route(robot, floor);
}

std::optional<Clash> first_clash(std::span<const Mission> fleet, const FloorPlan& floor, bool hold_goals) {
  std::vector<Region> starts;
  std::vector<Region> ends;
  for (const Mission& robot : fleet) {
    starts.push_back(robot.body.shape().at(robot.start));
    if (hold_goals) ends.push_back(at_last_goal(robot, floor));
  }
  if (const auto pair = first_overlap(starts)) {
    const auto [robot, other] = *pair;
    return Clash{robot, fmt::format("at its start it overlaps robot {} by {:.3g} m; move one of them",
                                    in_quotes(fleet[other].name), -gap(starts[robot], starts[other]))};
  }
  if (const auto pair = first_overlap(ends)) {
    const auto [robot, other] = *pair;
    return Clash{robot,
                 fmt::format("at its last goal it overlaps robot {} by {:.3g} m; move one goal, or set "
                             "hold_goals: false",
                             in_quotes(fleet[other].name), -gap(ends[robot], ends[other]))};
  }
  return std::nullopt;
}

std::optional<Clash> first_clash_in_a_zone(std::span<const Mission> fleet, const LaneMap& lanes,
                                           bool hold_goals) {
  std::map<LaneMap::Index, std::size_t> starters;
  std::map<LaneMap::Index, std::size_t> enders;
  for (std::size_t robot = 0; robot < fleet.size(); ++robot) {
    const auto clash = [&](std::string_view verb, LaneMap::Index zone, std::size_t other,
                           std::string_view remedy) {
      return Clash{robot, fmt::format("robot {} {} in the zone {} too, which holds one robot; {}",
                                      in_quotes(fleet[other].name), verb, in_quotes(lanes.zones()[zone].name),
                                      remedy)};
    };
    for (const LaneMap::Index zone : lanes.zones_near(fleet[robot].start.position)) {
      if (!starters.emplace(zone, robot).second)
        return clash("starts", zone, starters[zone], "move one of them");
    }
    if (!hold_goals || fleet[robot].goals.empty()) continue;
    for (const LaneMap::Index zone : lanes.zones_near(fleet[robot].goals.back())) {
      if (!enders.emplace(zone, robot).second)
        return clash("ends", zone, enders[zone], "move one goal, or set hold_goals: false");
    }
  }
  return std::nullopt;
}

}  // namespace fleetpact
