#include "protocol/methods/precedence/remedies/siding.hpp"

#include <algorithm>
#include <utility>

#include "geometry/graph/lane_planner.hpp"
#include "geometry/graph/lane_reach.hpp"
#include "geometry/plane/flood.hpp"
#include "protocol/methods/precedence/keep_right.hpp"
#include "protocol/methods/precedence/lane_conflicts.hpp"
#include "protocol/motion/step_away.hpp"
#include "protocol/safety/plane_guard.hpp"
#include "protocol/safety/zone_guard.hpp"

namespace fleetpact::precedence {
namespace {

/// More than the clearance, so that what is planned here has no critical section by a hair.
double berth_between(const Shape& a, const Shape& b, double least) {
  return 1.25 * clearance_between(a, b, least);
}

/// Each body is grown by a berth, but not so far as to take in a robot at `from`.
Region berths_round(std::span<const Sighting> bodies, const Shape& shape, const Pose& from, double least) {
  Region region;
  for (const Sighting& body : bodies) {
    const double apart = gap(shape, from, body.shape, body.pose);
    const double berth = std::clamp(apart, 0.0, berth_between(shape, body.shape, least));
    for (const Convex& piece : body.shape.at(body.pose)) region.push_back(piece.grown(berth));
  }
  return region;
}

/// On lanes the origins of the bodies are among it, since those close the zones that they are in.
Region to_avoid(std::span<const Sighting> bodies, const Shape& shape, const Pose& from,
                const Setting& setting) {
  Region region = berths_round(bodies, shape, from, least_clearance(setting));
  for (const Sighting& body : bodies) {
    if (has_zones(setting) && !body.shape.is_disc()) region.emplace_back(body.pose.position);
  }
  return region;
}

/// The safety guard lets a robot come no closer at all to a body that it touches, which is more than a
/// planner promises. So it first takes a straight step that nears none of them.
Path step_clear(std::span<const Sighting> bodies, const PlanRequest& request, const Setting& setting) {
  constexpr double kRounding = 1e-12;
  const FloorPlan& floor = *setting.map.plane;
  const Shape& shape = request.shape;
  const Pose& from = request.start;
  if (setting.map.lanes) return {{from}, shape.swing()};
  if (setting.sensor_error > 0)
    return step_away(shape, from, berths_round(bodies, shape, from, 0), floor, setting.sensor_error);
  std::vector<Point> normals;
  std::vector<Point> directions{direction_of(from.heading), -direction_of(from.heading)};
  for (const Sighting& body : bodies) {
    if (gap(shape, from, body.shape, body.pose) >= 2 * kStandoff) continue;
    for (const Convex& theirs : body.shape.at(body.pose)) {
      for (const Convex& own : shape.at(from)) {
        const auto [apart, normal] = separation(own, theirs);
        if (apart >= 2 * kStandoff) continue;
        normals.push_back(normal);
        if (shape.is_disc())
          directions.insert(directions.end(), {left_of(normal), -left_of(normal), -normal});
      }
    }
  }
  std::ranges::sort(directions, {}, [&](Point way) { return dot(way, from.position - request.goal); });
  for (const Point way : directions) {
    const Pose to{from.position + (shape.half_width() * way), from.heading};
    const auto is_neared = [&](Point normal) { return dot(normal, way) > kRounding; };
    const auto is_hit = [&](const Sighting& body) {
      return gap(shape, to, body.shape, body.pose) < -kTouchDepth;
    };
    if (!normals.empty() && std::ranges::none_of(normals, is_neared) &&
        std::ranges::none_of(bodies, is_hit) && floor.fits({shape, from, to}, -kTouchDepth)) {
      return {{from, to}, shape.swing()};
    }
  }
  return {{from}, shape.swing()};
}

bool is_out_of_the_way(const Region& body, const SidingRequest& request) {
  return std::ranges::none_of(request.keep_out, [&](const Envelope* way) {
    return way->meets(body, berth_between(request.shape, way->shape(), request.least_clearance));
  });
}

/// It lets the body squeeze by half a diagonal of the lattice, so it misses no passage, and leaves it to the
/// planner to refuse a false one.
Flood flood_from(Point from, double half_width, const Region& avoid, const FloorPlan& floor) {
  const double pitch = half_width / 2;
  const auto is_passable = [pitch, &avoid, &floor](Point place) {
    const Convex core(place, (2 * pitch) - (pitch / std::numbers::sqrt2));
    return floor.clearance(core, pitch) >= 0 && gap(std::span(&core, 1), avoid) >= 0;
  };
  return {from, pitch, is_passable};
}

/// `place`, pushed off the nearest walls until a disc fits there.
std::optional<Point> with_room(Point place, double radius, const FloorPlan& floor) {
  constexpr int kPushes = 3;
  for (int push = 0; push < kPushes; ++push) {
    const Point wall = floor.nearest_wall(place);
    if (distance(place, wall) >= radius) return place;
    place = wall + (1.01 * radius * unit(place - wall));
  }
  return std::nullopt;
}

}  // namespace

std::optional<Path> plan_among(std::span<const Sighting> bodies, PlanRequest request, const Setting& setting,
                               bool keeps_right) {
  const Shape& shape = request.shape;
  const Path first = step_clear(bodies, request, setting);
  request.start = first.poses().back();
  Region avoid = to_avoid(bodies, shape, request.start, setting);
  const Region at_goal{Convex(request.goal, shape.core())};
  std::erase_if(avoid, [&](const Convex& piece) { return gap(std::span(&piece, 1), at_goal) < 0; });
  request.avoid = avoid;
  const Plan plan = setting.planner->plan(request);
  if (!plan.found()) return std::nullopt;
  return first.then(keeps_right ? keep_right(plan.path, request, setting) : plan.path);
}

std::optional<Move> siding_along(const Path& path, double at, const SidingRequest& request) {
  constexpr double kMostSteps = 8192;
  const double step = std::max(request.shape.half_width() / 4, path.length() / kMostSteps);
  const Region avoid = berths_round(request.bodies, request.shape, path.pose_at(at), request.least_clearance);
  std::optional<double> nearest;
  for (const double end : {0.0, path.length()}) {
    for (double s = at; !nearest || std::abs(s - at) < std::abs(*nearest - at);
         s = std::clamp(end, s - step, s + step)) {
      const Region body = request.shape.at(path.pose_at(s));
      if (gap(body, avoid) < -kTouchDepth) break;
      if (is_out_of_the_way(body, request)) nearest = s;
      if (s == end) break;
    }
  }
  return nearest ? std::optional(Move::along(path, at, *nearest)) : std::nullopt;
}

std::optional<Move> siding_near(const Pose& from, const SidingRequest& request, const Setting& setting) {
  constexpr std::size_t kMostPlaces = 20'000;
  constexpr std::size_t kMostPlans = 4;
  constexpr std::int64_t kEffort = 100'000;
  const Shape& shape = request.shape;
  if (is_out_of_the_way(shape.at(from), request)) return Move{Path({from}, shape.swing())};
  const Region avoid = berths_round(request.bodies, shape, from, request.least_clearance);
  Flood flood = flood_from(from.position, shape.half_width(), avoid, *setting.map.plane);
  std::vector<Point> refused;
  while (const std::optional<Point> node = flood.next()) {
    const std::optional<Point> place = with_room(*node, 1.05 * shape.half_width(), *setting.map.plane);
    if (flood.tried() > kMostPlaces) break;
    if (!place) continue;
    // The planner chooses the heading, so leave room for any.
    const Region body{Convex(*place, shape.reach())};
    const auto is_close = [&](Point other) { return distance(other, *place) < 2 * shape.reach(); };
    if (!is_out_of_the_way(body, request) || gap(body, avoid) < 0 || std::ranges::any_of(refused, is_close)) {
      continue;
    }
    std::optional<Path> way = plan_among(request.bodies, {shape, from, *place, {}, kEffort}, setting);
    if (way) return Move{std::move(*way)};
    refused.push_back(*place);
    if (refused.size() == kMostPlans) break;
  }
  return std::nullopt;
}

std::optional<Move> siding_on_lanes(const Pose& from, Point goal, const SidingRequest& request,
                                    const Setting& setting) {
  const Shape& shape = request.shape;
  const auto suits = [&](Point place) {
    // It may have to turn round there.
    const Region body = place == from.position ? shape.at(from) : Region{Convex(place, shape.reach())};
    return is_out_of_the_way(body, request) &&
           std::ranges::none_of(request.keep_out,
                                [&](const Envelope* way) { return shares_zone(*way, place, setting); });
  };
  const Region avoid = to_avoid(request.bodies, shape, from, setting);
  const LanePlanner planner(setting.map, zone_margin(setting.sensor_error));
  Plan plan = planner.plan_aside({shape, from, goal, avoid}, suits);
  return plan.found() ? std::optional(Move{std::move(plan.path)}) : std::nullopt;
}

std::vector<Path> ways_to_junctions(const Shape& shape, const Pose& from, const Setting& setting) {
  constexpr std::size_t kMostJunctions = 4;
  constexpr std::size_t kLeastArms = 3;
  const LaneMap& lanes = *setting.map.lanes;
  const LaneField field(lanes, from.position, 1);
  std::vector<std::pair<double, LaneMap::Index>> junctions;
  for (LaneMap::Index node = 0; node < lanes.nodes().size(); ++node) {
    if (lanes.leaving(node).size() >= kLeastArms && field.seconds_from(node) < kInfinity)
      junctions.emplace_back(field.seconds_from(node), node);
  }
  std::ranges::sort(junctions);
  junctions.resize(std::min(junctions.size(), kMostJunctions));
  std::vector<Path> ways;
  for (const auto& [seconds, node] : junctions) {
    Plan plan = LanePlanner(setting.map).plan({shape, from, lanes.nodes()[node].at});
    if (plan.found()) ways.push_back(std::move(plan.path));
  }
  return ways;
}

}  // namespace fleetpact::precedence
