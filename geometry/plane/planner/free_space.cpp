#include "geometry/plane/planner/free_space.hpp"

#include <algorithm>

#include "geometry/plane/clear_sweep.hpp"

namespace fleetpact::planner {
namespace {

/// A set that the body starts in shrinks until it only touches, so that the body can leave.
Region sets_to_avoid(const PlanRequest& request) {
  const Region body = request.shape.at(request.start);
  Region sets;
  for (const Convex& set : request.avoid) sets.push_back(set.grown(std::min(0.0, gap(body, {&set, 1}))));
  return sets;
}

std::vector<Box> boxes_of(const Region& sets) {
  std::vector<Box> boxes;
  for (const Convex& set : sets) boxes.push_back(Box::of(set.corners()).grown(std::max(0.0, set.radius())));
  return boxes;
}

}  // namespace

FreeSpace::FreeSpace(const FloorPlan& floor, const PlanRequest& request)
    : floor_(floor), shape_(request.shape), avoid_(sets_to_avoid(request)), tree_(boxes_of(avoid_)) {}

Point FreeSpace::nearest_blocked(Point p, double enough) const {
  Point nearest = floor_.is_free(p) ? floor_.nearest_wall(p) : p;
  for (const std::uint32_t set : tree_.meeting(Box::around(p, enough))) {
    const Separation apart = separation(Convex(p), avoid_[set]);
    if (apart.gap < distance(p, nearest)) nearest = p + (std::max(0.0, apart.gap) * apart.normal);
  }
  return nearest;
}

bool FreeSpace::fits(const Pose& from, const Pose& to, double margin) const {
  const Step step{shape_, from, to};
  const auto avoids = [&](std::uint32_t set) {
    return sweeps_clear(step, [&](const Convex& swept) { return gap(swept, avoid_[set]) >= margin; });
  };
  return std::ranges::all_of(tree_.meeting(step.bounds().grown(std::max(0.0, margin))), avoids) &&
         floor_.fits(step, margin);
}

bool FreeSpace::fits(const Path& path) const {
  const auto blocked = [&](const Pose& from, const Pose& to) { return !fits(from, to, kTouching); };
  return std::ranges::adjacent_find(path.poses(), blocked) == path.poses().end();
}

bool FreeSpace::can_drive(Point from, Point to, double margin) const {
  const double heading = shape_.is_disc() ? 0 : heading_of(to - from);
  return fits({from, heading}, {to, heading}, margin);
}

bool FreeSpace::can_turn(Point at, double from, double to) const {
  return shape_.is_disc() || from == to || fits({at, from}, {at, to}, kTouching);
}

}  // namespace fleetpact::planner
