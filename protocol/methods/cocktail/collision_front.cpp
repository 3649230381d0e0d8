#include "protocol/methods/cocktail/collision_front.hpp"

#include <algorithm>

#include "protocol/safety/plane_guard.hpp"
#include "protocol/safety/possible_normals.hpp"

namespace fleetpact::cocktail {
namespace {

constexpr double kRounding = 1e-9;

/// Two robots draw the same bisector only if nothing can hide their nearest points from each other.
const VisibleObject* lone_neighbour(std::span<const VisibleObject> objects, double within) {
  const VisibleObject* nearest = nullptr;
  for (const VisibleObject& object : objects) {
    if (object.d_min > within || object.is(Echo::Kind::shadow)) continue;
    if (!object.robot() || (nearest != nullptr && nearest->robot() != object.robot())) return nullptr;
    if (nearest == nullptr || object.d_min < nearest->d_min) nearest = &object;
  }
  return nearest;
}

bool keeps_off(const VisibleObject& object, Point step) {
  return object.gap_along({}, step) >= std::min(object.d_min, kStandoff) - kRounding;
}

}  // namespace

CollisionFront::CollisionFront(const Rules& rules, const Dynamics& dynamics, double r_v,
                               std::span<const VisibleObject> objects)
    : rules_(rules),
      dynamics_(dynamics),
      r_v_(r_v),
      objects_(objects),
      bisected_(rules.front == Front::bisector
                    ? lone_neighbour(objects, dynamics.longest_move() + rules.s_max + kStandoff)
                    : nullptr) {}

bool CollisionFront::admits_move(const VisibleObject& object, Point move) const {
  if (bisected_ != nullptr && object.robot() == bisected_->robot() &&
      dot(move, bisected_->towards) <= (bisected_->d_min - kStandoff) / 2) {
    return true;
  }
  const double shared = std::min(norm(move), rules_.s_max);
  // Without some slack, robots that start out touching could part in one exact direction only.
  // It is safe only if the other robot keeps to the same rule, which under sensor error it need not.
  const double slack = rules_.sensor_error > 0 ? 0 : kTouchDepth;
  const double margin = object.d_min < 2 * kStandoff ? -slack - kRounding : kStandoff;
  return object.gap_along(shared * unit(move), move) >= shared + margin;
}

bool CollisionFront::admits_move_near(const VisibleObject& object, Point move) const {
  if (object.gap_along(move, move) >= norm(move) + kStandoff + rules_.sensor_error) return true;
  if (dot(move, object.towards) > 0) return false;
  const std::vector<NormalCone> cones = possible_normals(Convex(Point{}), object.grown, rules_.sensor_error);
  return !cones.empty() &&
         std::ranges::all_of(cones, [move](const NormalCone& cone) { return cone.most_along(move) <= 0; });
}

bool CollisionFront::admits(const Stride& stride) const {
  const double move = norm(stride.move);
  const double length = stride.length() + dynamics_.braking_distance(move);
  const Point stop = length * unit(stride.move);
  const double braking_ticks = std::max(0.0, std::ceil(move / dynamics_.sharpest_change()) - 1);
  const double blind_ticks = static_cast<double>(stride.ticks - 1) + braking_ticks;
  // While this robot does not look, another may take a step in every tick, in any direction.
  const double threat = (blind_ticks * rules_.s_max) + std::min(move, rules_.s_max);
  if (length + threat > r_v_ + kRounding) return false;

  return std::ranges::all_of(objects_, [&](const VisibleObject& object) {
    const double error = object.is(Echo::Kind::robot) ? rules_.sensor_error : 0;
    if (object.d_min > length + threat + kStandoff + error) return true;
    if (error > 0) {
      return admits_move_near(object, stride.move) &&
             (blind_ticks == 0 || object.gap_along(stride.move, stop) >= threat + error);
    }
    if (!keeps_off(object, stop)) return false;
    if (object.is(Echo::Kind::obstacle)) return true;
    return admits_move(object, stride.move) &&
           (blind_ticks == 0 || object.gap_along(stride.move, stop) >= threat);
  });
}

}  // namespace fleetpact::cocktail
