#include "protocol/motion/legs.hpp"

#include <vector>

namespace fleetpact {

std::vector<Point> route_points(const Mission& mission) {
  std::vector<Point> points{mission.start.position};
  points.insert(points.end(), mission.route->begin(), mission.route->end());
  points.push_back(mission.goals.front());
  return points;
}

Path route_path(const Mission& mission, std::size_t leg, const FloorPlan& plan) {
  const Shape shape = mission.body.shape();
  const std::vector<Point> points = route_points(mission);
  Path first = Path::through(shape, mission.start, points);
  if (leg == 0) return first;
  Path back = Path::through(shape, first.poses().back(), std::vector(points.rbegin(), points.rend()));
  Path again = Path::through(shape, back.poses().back(), points);
  const bool turns_round =
      shape.is_disc() || (!plan.first_blocked(shape, back.poses()) &&
                          (mission.goals.size() < 3 || !plan.first_blocked(shape, again.poses())));
  if (leg % 2 == 0) return turns_round ? again : first;
  return turns_round ? back : first.slice(first.length(), 0);
}

Plan plan_leg(const Setting& setting, const Mission& mission, std::size_t leg, const Pose& from,
              std::span<const Convex> avoid) {
  if (!mission.route) {
    return setting.planner->plan({.shape = mission.body.shape(),
                                  .start = from,
                                  .goal = mission.goals[leg],
                                  .avoid = avoid,
                                  .speed = mission.body.speed});
  }
  Path trip = route_path(mission, leg, *setting.map.plane);
  if (leg > 0 && !trip.locate(from)) {
    // It has touched the goal before this one, and has yet to finish that trip.
    const Path before = route_path(mission, leg - 1, *setting.map.plane);
    trip = before.slice(before.nearest(from, before.length()), before.length()).then(trip);
  }
  return {Plan::Outcome::found, std::move(trip)};
}

Outlook outlook_without(const Plan& plan, Tick now, const Map& map) {
  if (plan.outcome == Plan::Outcome::infeasible) {
    return {Outlook::Kind::unsolvable,
            now,
            map.lanes ? "no lanes that it can drive lead to its goal"
                      : "no way to its goal is wide enough for it",
            {}};
  }
  return {Outlook::Kind::stuck, now, "the planner found no way to its goal", {}};
}

}  // namespace fleetpact
