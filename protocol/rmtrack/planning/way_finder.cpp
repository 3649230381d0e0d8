#include "protocol/rmtrack/planning/way_finder.hpp"

#include <algorithm>
#include <utility>

#include "protocol/floor/plane_floor.hpp"
#include "protocol/rmtrack/planning/refuges.hpp"

namespace fleetpact::rmtrack {
namespace {

/// For a path round other robots, of which there may well be none.
constexpr std::int64_t kDetourEffort = 300'000;

bool ends_at(const Path& path, Point goal) {
  return distance(path.poses().back().position, goal) < kStandoff;
}

/// A robot takes up a whole step while it waits, so the step at a refuge is made very short.
Path by_refuge(const Path& there, const Path& on) {
  return there.slice(0, std::max(0.0, there.length() - kStandoff)).then(on);
}

}  // namespace

WayFinder::WayFinder(const Schedule& schedule, RobotId robot, std::span<const RobotId> lifted, Stamp stamp,
                     const Rules& rules)
    : schedule_(schedule),
      self_(schedule[robot]),
      rules_(rules),
      shape_(self_.body().shape()),
      stamp_(stamp),
      timetable_(schedule, lifted, rules) {
  for (const auto& [id, member] : schedule.members()) {
    if (std::ranges::count(lifted, id) == 0) above_.push_back(&member);
  }
}

Region WayFinder::to_avoid(Courtesy courtesy, const Pose& from, Point to) const {
  Region avoid;
  const Convex arrived(to, shape_.reach());
  const auto add = [&](const Member& other, std::span<const Convex> place, bool needed) {
    const double clearance = clearance_between(shape_, other.track->envelope().shape()) + kStandoff;
    const double at_goal = gap(place, {&arrived, 1});
    if (at_goal < 0 && !needed) return;
    for (const Convex& piece : place) avoid.push_back(piece.grown(std::clamp(at_goal, 0.0, clearance)));
  };
  for (const Member* other : above_) add(*other, other->track->rest(), true);
  if (courtesy == Courtesy::needed) return avoid;
  for (const auto& [id, other] : schedule_.members()) {
    if (id == self_.id()) continue;
    const Shape& shape = other.track->envelope().shape();
    if (other.at == 0 || std::ranges::count(above_, &other) == 0 || other.progress.jammed) {
      add(other, shape.at(other.pose()), false);
    }
    if (!other.task.goal) continue;
    const Convex goal(*other.task.goal, shape.reach());
    if (gap(shape_.at(from), {&goal, 1}) > 0) add(other, {&goal, 1}, false);
  }
  return avoid;
}

std::optional<Path> WayFinder::plan(const Pose& from, Point to, Courtesy courtesy,
                                    std::span<const Convex> closed) const {
  Region avoid = to_avoid(courtesy, from, to);
  avoid.insert(avoid.end(), closed.begin(), closed.end());
  PlanRequest request{.shape = shape_, .start = from, .goal = to, .avoid = avoid};
  if (courtesy == Courtesy::full || !closed.empty()) request.effort = kDetourEffort;
  Plan plan = rules_.setting.planner->plan(request);
  return plan.found() ? std::optional(std::move(plan.path)) : std::nullopt;
}

std::optional<Path> WayFinder::plan_by(Point via, bool onward) const {
  const auto leg = [&](const Pose& from, Point to) {
    std::optional<Path> path = plan(from, to, Courtesy::full);
    return path ? path : plan(from, to, Courtesy::needed);
  };
  std::optional<Path> there = leg(self_.pose(), via);
  if (!there || !onward) return there;
  const std::optional<Path> on = leg(there->poses().back(), *self_.task.goal);
  return on ? std::optional(by_refuge(*there, *on)) : std::nullopt;
}

Path WayFinder::along_route(double via, double end) const {
  const Path& route = *self_.task.route;
  const Path there = Path({self_.pose()}, shape_.swing()).then(route.slice(self_.progress.route_arc, via));
  return by_refuge(there, route.slice(via, end));
}

bool WayFinder::goal_is_taken() const {
  const Convex core(*self_.task.goal, shape_.core());
  return std::ranges::any_of(above_, [&](const Member* other) {
    return gap(other->track->rest(), {&core, 1}) < -kTouchDepth;
  });
}

/// Those who stand on `path`, will park on it, or will drive over its start.
std::vector<const Member*> WayFinder::in_the_way(const Path& path) const {
  const Track track({self_.id(), stamp_, self_.body(), path});
  std::vector<std::pair<Step, RobotId>> met;
  for (const Member* other : above_) {
    const std::size_t side = self_.id() < other->id() ? 0 : 1;
    for (const Obstacle& obstacle : coordination_space(track, *other->track)) {
      const CollisionSegment& own = obstacle.sides[side];
      const CollisionSegment& theirs = obstacle.sides[1 - side];
      if (theirs.last() < other->at) continue;
      if (own.first == 0 || theirs.first <= other->reach || theirs.last() == other->track->last()) {
        met.emplace_back(own.first, other->id());
      }
    }
  }
  std::ranges::sort(met);
  std::vector<const Member*> robots;
  for (const auto& [step, id] : met) {
    if (std::ranges::count(robots, &schedule_[id]) == 0) robots.push_back(&schedule_[id]);
  }
  return robots;
}

std::shared_ptr<const Track> WayFinder::track_of(const Path& path) const {
  return schedule_.atlas().track({self_.id(), stamp_, self_.body(), path});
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

/// The middle of the longest obstacle on `track`, of those in which it has its longest wait if it has one.
std::optional<Point> WayFinder::worst_place(const Track& track, std::optional<Step> wait) const {
  double longest = 0;
  std::optional<Point> place;
  for (const Member* other : above_) {
    const auto space = schedule_.atlas().space(track, *other->track);
    if (!space) continue;
    const std::size_t side = self_.id() < other->id() ? 0 : 1;
    for (const Obstacle& obstacle : *space) {
      const CollisionSegment& own = obstacle.sides[side];
      if (obstacle.sides[1 - side].last() < other->at || (wait && (*wait < own.first || *wait > own.last())))
        continue;
      const double length = track.to(own.last()) - track.from(own.first);
      if (length <= longest) continue;
      longest = length;
      place = track.path().pose_at(track.from(own.first) + (length / 2)).position;
    }
  }
  return place;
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
    const std::optional<Point> place = worst_place(*track, timing ? timing->longest_wait : std::nullopt);
    if (!place) return;
    const double room = std::min(distance(*place, self_.pose().position), distance(*place, *self_.task.goal));
    closed.emplace_back(*place,
                        std::clamp(room - (2 * shape_.reach()), 0.0, kClosedReaches * shape_.reach()));
    std::optional<Path> detour = plan(self_.pose(), *self_.task.goal, courtesy, closed);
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
      return lane.meets(place, clearance_between(shape_, lane.shape()) + (2 * kStandoff));
    };
    return std::ranges::none_of(lanes, covers);
  };
  if (const std::optional<Path>& route = self_.task.route) {
    for (const double end : {0.0, route->length()}) {
      for (const double via : refuges_on_route(*route, shape_, self_.progress.route_arc, end, is_aside)) {
        if (!best_) consider(along_route(via, onward ? route->length() : via));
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
    if (!best_) consider(plan_by(via, onward));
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
  if (goal_is_taken()) return std::nullopt;
  const Point goal = *self_.task.goal;
  const Path& old = self_.track->path();
  if (self_.task.route) {
    direct_ = along_route(self_.progress.route_arc, self_.task.route->length());
    consider(direct_);
  } else {
    if (ends_at(old, goal) && !self_.progress.jammed) consider(old.slice(self_.progress.arc, old.length()));
    for (const Courtesy courtesy : {Courtesy::full, Courtesy::needed}) {
      if (is_prompt() || (best_ && direct_)) break;
      direct_ = plan(self_.pose(), goal, courtesy);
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
    direct_ = along_route(self_.progress.route_arc, self_.task.route->length());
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
