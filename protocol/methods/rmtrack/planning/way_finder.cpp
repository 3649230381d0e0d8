#include "protocol/methods/rmtrack/planning/way_finder.hpp"

#include <algorithm>
#include <utility>

#include "geometry/plane/planner.hpp"
#include "protocol/methods/rmtrack/planning/bottlenecks.hpp"
#include "protocol/methods/rmtrack/planning/refuges.hpp"
#include "protocol/safety/plane_guard.hpp"

namespace fleetpact::rmtrack {
namespace {

bool ends_at(const Path& path, Point goal) {
  return distance(path.poses().back().position, goal) < kStandoff;
}

std::vector<const Member*> members_but(std::span<const RobotId> lifted, const Schedule& schedule) {
  std::vector<const Member*> members;
  for (const auto& [id, member] : schedule.members()) {
    if (std::ranges::count(lifted, id) == 0) members.push_back(&member);
  }
  return members;
}

}  // namespace

WayFinder::WayFinder(const Schedule& schedule, RobotId robot, std::span<const RobotId> lifted, Stamp stamp,
                     const Rules& rules)
    : schedule_(schedule),
      self_(schedule[robot]),
      rules_(rules),
      shape_(self_.body().shape()),
      stamp_(stamp),
      above_(members_but(lifted, schedule)),
      paths_(schedule, robot, above_, rules),
      timetable_(schedule, lifted, rules) {}

std::vector<const Member*> WayFinder::in_the_way(const Path& path) const {
  return robots_in_the_way(Track({self_.id(), stamp_, self_.body(), path}), above_, schedule_.tracks());
}

std::shared_ptr<const Track> WayFinder::track_of(const Path& path) const {
  return shared_track(schedule_.tracks(), {self_.id(), stamp_, self_.body(), path});
}

std::optional<Timing> WayFinder::consider(const std::optional<Path>& path) {
  const std::optional<Timing> timing = path ? timetable_.fit(track_of(*path)) : std::nullopt;
  if (timing && (!best_ || timing->arrival < best_->arrival)) best_ = timing;
  return timing;
}

/// Whether the best so far waits too little for a detour to pay.
bool WayFinder::is_prompt() const {
  constexpr double kTolerableWait = 6;  // As reaches of the body that it could have driven meanwhile.
  return best_ && best_->arrival * rules_.stride(self_.body()) <=
                      best_->track->path().length() + (kTolerableWait * shape_.reach());
}

/// Two robots that meet head-on need not wait out each other's trip, if one bends its path or takes the next
/// aisle. So it plans again, with the place that cost it most closed.
void WayFinder::try_detours(Path path, Courtesy courtesy) {
  constexpr std::size_t kMostClosed = 3;
  constexpr double kClosedReaches = 3;
  Region closed;
  std::optional<Timing> timing = consider(path);
  while (!is_prompt() && closed.size() < kMostClosed) {
    const auto track = timing ? timing->track : track_of(path);
    const std::optional<Point> place =
        worst_place(*track, timing ? timing->longest_wait : std::nullopt, above_, schedule_.tracks());
    if (!place) return;
    const double room = std::min(distance(*place, self_.pose().position), distance(*place, *self_.task.goal));
    closed.emplace_back(*place,
                        std::clamp(room - (2 * shape_.reach()), 0.0, kClosedReaches * shape_.reach()));
    std::optional<Path> detour = paths_.plan(self_.pose(), *self_.task.goal, courtesy, closed);
    if (!detour) return;
    path = std::move(*detour);
    timing = consider(path);
  }
}

void WayFinder::try_refuges(const Path& direct, bool onward) {
  const std::vector<const Member*> threats = in_the_way(direct);
  std::vector<Envelope> lanes;
  for (const Member* other : threats) {
    const Path& path = other->track->path();
    lanes.emplace_back(other->body().shape(), path.slice(other->progress.arc, path.length()), kInfinity);
  }
  const auto is_aside = [&](std::span<const Convex> place) {
    const auto covers = [&](const Envelope& lane) {
      return lane.meets(place, schedule_.tracks().clearance(shape_, lane.shape()) + (2 * kStandoff));
    };
    return std::ranges::none_of(lanes, covers);
  };
  if (const std::optional<Path>& route = self_.task.route) {
    for (const double end : {0.0, route->length()}) {
      for (const double via : refuges_on_route(*route, shape_, self_.progress.route_arc, end, is_aside)) {
        if (!best_) consider(paths_.along_route(via, onward ? route->length() : via));
      }
    }
    return;
  }
  Region standing;
  for (const Member* other : above_) {
    if (!other->finished() && std::ranges::count(threats, other) == 0) continue;
    std::ranges::copy(other->body().shape().at(other->pose()), std::back_inserter(standing));
  }
  const FloorPlan& floor = *rules_.setting.map.plane;
  for (const Point via : refuges_on_floor(floor, shape_, self_.pose().position, standing, is_aside)) {
    if (!best_) consider(paths_.plan_by(via, onward));
  }
}

std::optional<Timing> WayFinder::to_rest() {
  const Path stay({self_.pose()}, shape_.swing());
  consider(stay);
  if (!best_) try_refuges(stay, false);
  return best_;
}

std::optional<Timing> WayFinder::to_goal() {
  if (!self_.task.goal) return to_rest();
  if (paths_.goal_is_taken()) return std::nullopt;
  const Point goal = *self_.task.goal;
  const Path& old = self_.track->path();
  if (self_.task.route) {
    direct_ = paths_.along_route(self_.progress.route_arc, self_.task.route->length());
    consider(direct_);
  } else {
    if (ends_at(old, goal) && !self_.progress.jammed) consider(old.slice(self_.progress.arc, old.length()));
    for (const Courtesy courtesy : {Courtesy::full, Courtesy::needed}) {
      if (is_prompt() || (best_ && direct_)) break;
      direct_ = paths_.plan(self_.pose(), goal, courtesy);
      if (direct_) try_detours(*direct_, courtesy);
    }
  }
  if (!best_ && direct_) try_refuges(*direct_, true);
  return best_;
}

Obstruction WayFinder::obstruction() {
  Obstruction why{.robot = self_.id()};
  if (!self_.task.goal) {
    direct_ = Path({self_.pose()}, shape_.swing());
  } else if (self_.task.route) {
    direct_ = paths_.along_route(self_.progress.route_arc, self_.task.route->length());
  } else if (!direct_) {
    Plan alone =
        rules_.setting.planner->plan({.shape = shape_, .start = self_.pose(), .goal = *self_.task.goal});
    if (!alone.found()) {
      why.cause = alone.outcome == Plan::Outcome::infeasible ? Obstruction::Cause::walls
                                                             : Obstruction::Cause::planner;
      return why;
    }
    direct_ = std::move(alone.path);
  }
  for (const Member* other : in_the_way(*direct_)) why.in_the_way.push_back(other->id());
  return why;
}

}  // namespace fleetpact::rmtrack
