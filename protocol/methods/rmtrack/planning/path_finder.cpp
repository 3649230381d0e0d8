#include "protocol/methods/rmtrack/planning/path_finder.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "geometry/plane/planner.hpp"
#include "protocol/motion/step_away.hpp"
#include "protocol/safety/plane_guard.hpp"

namespace fleetpact::rmtrack {
namespace {

/// For a path round other robots, of which there may well be none.
constexpr std::int64_t kDetourEffort = 300'000;

/// A robot takes up a whole step while it waits, so the step at a refuge is made very short.
Path by_refuge(const Path& there, const Path& on) {
  return there.slice(0, std::max(0.0, there.length() - kStandoff)).then(on);
}

}  // namespace

Region PathFinder::to_avoid(Courtesy courtesy, const Pose& from, Point to) const {
  Region avoid;
  const Convex arrived(to, shape_.reach());
  const auto add = [&](const Member& other, std::span<const Convex> place, bool needed) {
    const double clearance =
        schedule_.tracks().clearance(shape_, other.track->envelope().shape()) + kStandoff;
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

Path PathFinder::first_step(const Pose& from) const {
  Region parked;
  for (const Member* other : above_) {
    if (other->finished()) std::ranges::copy(other->track->rest(), std::back_inserter(parked));
  }
  return step_away(shape_, from, parked, *rules_.setting.map.plane, rules_.setting.sensor_error);
}

std::optional<Path> PathFinder::plan(const Pose& from, Point to, Courtesy courtesy,
                                     std::span<const Convex> closed) const {
  Region avoid = to_avoid(courtesy, from, to);
  avoid.insert(avoid.end(), closed.begin(), closed.end());
  const Path first = first_step(from);
  PlanRequest request{.shape = shape_, .start = first.poses().back(), .goal = to, .avoid = avoid};
  if (courtesy == Courtesy::full || !closed.empty()) request.effort = kDetourEffort;
  Plan plan = rules_.setting.planner->plan(request);
  if (!plan.found()) return std::nullopt;
  return first.length() > 0 ? first.then(plan.path) : std::move(plan.path);
}

std::optional<Path> PathFinder::plan_by(Point via, bool onward) const {
  const auto leg = [&](const Pose& from, Point to) {
    std::optional<Path> path = plan(from, to, Courtesy::full);
    return path ? path : plan(from, to, Courtesy::needed);
  };
  std::optional<Path> there = leg(self_.pose(), via);
  if (!there || !onward) return there;
  const std::optional<Path> on = leg(there->poses().back(), *self_.task.goal);
  return on ? std::optional(by_refuge(*there, *on)) : std::nullopt;
}

Path PathFinder::along_route(double via, double end) const {
  const Path& route = *self_.task.route;
  const Path there = Path({self_.pose()}, shape_.swing()).then(route.slice(self_.progress.route_arc, via));
  return by_refuge(there, route.slice(via, end));
}

bool PathFinder::goal_is_taken() const {
  const Convex core(*self_.task.goal, shape_.core());
  return std::ranges::any_of(above_, [&](const Member* other) {
    return gap(other->track->rest(), {&core, 1}) < -kTouchDepth;
  });
}

}  // namespace fleetpact::rmtrack
