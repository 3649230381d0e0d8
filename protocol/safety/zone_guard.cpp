#include "protocol/safety/zone_guard.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <utility>

#include "geometry/hash.hpp"
#include "protocol/safety/plane_guard.hpp"

namespace fleetpact {
namespace {

/// The referee's bound, with room for rounding.
constexpr double kInsideZone = kLaneTolerance + 0.001;

/// How the origin of a body moves. Between ticks it cuts corners, by less than `slack`.
Dynamics dynamics_of_origin(const Body& body, double slack, double tick_seconds) {
  return {Body{.radius = slack, .speed = body.speed, .accel = body.accel}, tick_seconds};
}

double slack_of(const Body& body) { return 0.05 * body.reach(); }

/// Two bodies of this size pass each other if one waits so far from a zone.
double room_to_leave(const Body& body, double sensor_error) {
  return (2.2 * body.reach()) + (2 * zone_margin(sensor_error));
}

ZoneVisit visit_round(const ZoneVisit& inner, const std::vector<ZoneVisit>& visits) {
  const auto found = std::ranges::find_if(visits, [&](const ZoneVisit& outer) {
    return outer.zone == inner.zone && outer.from <= inner.from && inner.to <= outer.to;
  });
  return found == visits.end() ? inner : *found;
}

}  // namespace

ZoneGuard::ZoneGuard(RobotId self, const Body& body, const LaneMap& lanes, double tick_seconds,
                     double sensor_error)
    : self_(self),
      lanes_(lanes),
      tick_seconds_(tick_seconds),
      sensor_error_(sensor_error),
      horizon_(Dynamics(body, tick_seconds).horizon()),
      room_to_leave_(room_to_leave(body, sensor_error)) {}

void ZoneGuard::follow(const Path& path) {
  passages_.clear();
  const std::vector<ZoneVisit> inside = zone_visits(lanes_, path, kInsideZone);
  if (inside.empty()) return;
  path_ = path;
  const std::vector<ZoneVisit> at_the_edge = zone_visits(lanes_, path, zone_margin(sensor_error_));
  const std::vector<ZoneVisit> in_the_way = zone_visits(lanes_, path, room_to_leave_);
  for (const ZoneVisit& visit : inside)
    passages_.push_back({visit, visit_round(visit, at_the_edge), visit_round(visit, in_the_way)});
}

bool ZoneGuard::outranks(RobotId other) const {
  const auto rank = [this](RobotId robot) { return std::pair(hash_of(senses_->tick.value, robot), robot); };
  return rank(self_) > rank(other);
}

/// The rule that safety rests on.
bool ZoneGuard::keeps_out(const SensedBody& other, LaneMap::Index zone) const {
  assert(other.id != self_ && other.body != nullptr);
  const double near = kInsideZone + sensor_error_;
  const double away = lanes_.distance_to_zone(zone, other.pose.position);
  const Dynamics origin = dynamics_of_origin(*other.body, slack_of(*other.body), tick_seconds_);
  if (away > near + origin.horizon()) return false;
  if (away <= near || !outranks(other.id)) return true;
  const Point move = origin.move_at(other.velocity);
  if (origin.envelope_length(norm(move)) == 0) return false;
  const Convex envelope = origin.envelope(0, other.pose, move);
  return std::ranges::any_of(lanes_.zone_segments(zone),
                             [&](const Segment& core) { return gap(envelope, Convex(core)) <= near; });
}

/// Much the same farther out, where it only keeps the way out clear.
bool ZoneGuard::keeps_back(const SensedBody& other, LaneMap::Index zone) const {
  const Dynamics origin = dynamics_of_origin(*other.body, 0, tick_seconds_);
  const Point move = origin.move_at(other.velocity);
  const double away = lanes_.distance_to_zone(zone, other.pose.position);
  const double room = room_to_leave(*other.body, sensor_error_);
  const bool comes_nearer = lanes_.distance_to_zone(zone, other.pose.position + move) < away;
  if (away <= kInsideZone + sensor_error_) return true;
  if (comes_nearer && away - origin.braking_distance(norm(move)) < room - kStandoff) return true;
  return std::abs(away - room) <= origin.horizon() + sensor_error_ && !outranks(other.id);
}

double ZoneGuard::limit(double at, double stop, double target, std::vector<RobotId>& objectors) const {
  // Arc lengths count in the direction of travel here.
  const double sign = target < at ? -1 : 1;
  const auto entry = [sign](const ZoneVisit& visit) { return sign > 0 ? visit.from : -visit.to; };
  double limit = sign * target;
  for (const Passage& passage : passages_) {
    const ZoneVisit& inside = passage.inside;
    const bool has_it = inside.from <= std::max(at, stop) && std::min(at, stop) <= inside.to;
    const double back = entry(passage.in_the_way);
    if (has_it || entry(inside) < sign * at || entry(inside) > sign * target || back > (sign * at) + horizon_)
      continue;
    // To wait in one zone for another could close a cycle that waiting between them does not.
    const bool can_keep_back =
        std::max(sign * at, sign * stop) <= back + kTouchDepth &&
        lanes_.zones_near(path_.pose_at(sign * back).position, zone_margin(sensor_error_)).empty();
    for (const SensedBody& other : senses_->bodies) {
      const bool stays_back = can_keep_back && keeps_back(other, inside.zone);
      if (!stays_back && !keeps_out(other, inside.zone)) continue;
      limit = std::min(limit, std::max(sign * at, stays_back ? back : entry(passage.at_the_edge)));
      objectors.push_back(other.id);
    }
  }
  return sign * limit;
}

ZoneRange zone_range(const Setting& setting, std::span<const Mission> fleet) {
  const LaneMap* lanes = setting.map.lanes.get();
  if (lanes == nullptr || lanes->zones().empty() || fleet.size() < 2) return {};
  const auto width = [lanes](LaneMap::Index zone) { return norm(lanes->zone_bounds(zone).size()); };
  LaneMap::Index widest = 0;
  for (LaneMap::Index zone = 1; zone < lanes->zones().size(); ++zone) {
    if (width(zone) > width(widest)) widest = zone;
  }
  SafeRange range = smallest_safe_range(fleet, setting.tick_seconds, setting.sensor_error);
  range.raise_to(range.metres + width(widest) + (2 * kInsideZone));
  return {range.metres,
          fmt::format("robots on either side of the zone '{}' could enter it without sensing each other; the "
                      "smallest safe range is {} m",
                      lanes->zones()[widest].name, range.metres)};
}

}  // namespace fleetpact
