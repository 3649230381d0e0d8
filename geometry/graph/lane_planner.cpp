#include "geometry/graph/lane_planner.hpp"

#include <algorithm>
#include <numbers>
#include <queue>
#include <utility>

#include "geometry/graph/lane_reach.hpp"
#include "geometry/plane/bisect.hpp"

namespace fleetpact {
namespace {

constexpr double kSameSpot = 1e-9;
constexpr double kAtNode = 1e-6;

/// A lane's polyline between two distances from its start.
std::vector<Point> part_of_lane(const LaneMap::Lane& lane, double from, double to) {
  std::vector<Point> points;
  double start = 0;
  for (std::size_t at = 1; at < lane.points.size(); ++at) {
    const Point a = lane.points[at - 1];
    const Point b = lane.points[at];
    const double end = start + distance(a, b);
    const auto point_at = [&](double along) {
      return along >= end - kSameSpot ? b : between(a, b, std::max(0.0, along - start) / (end - start));
    };
    if (points.empty() && (from < end || at + 1 == lane.points.size())) points.push_back(point_at(from));
    if (!points.empty()) points.push_back(point_at(to));
    if (!points.empty() && to <= end) break;
    start = end;
  }
  return points;
}

/// What one request must keep clear of: walls, other bodies, and the zones that those are in.
class LaneObstacles {
 public:
  LaneObstacles(const Map& map, const PlanRequest& request, double zone_reach)
      : floor_(is_open_plan(map) ? nullptr : map.plane.get()) {
    const Region body = request.shape.at(request.start);
    const Convex origin(request.start.position);
    for (const Convex& piece : request.avoid) {
      add(piece, gap(body, std::span(&piece, 1)), false);
      if (piece.corners().size() > 1) continue;
      for (const LaneMap::Index zone : map.lanes->zones_near(piece.middle(), zone_reach)) {
        for (const Segment& core : map.lanes->zone_segments(zone))
          add(Convex(core, zone_reach), gap(origin, Convex(core, zone_reach)), true);
      }
    }
  }

  bool has_walls() const { return floor_ != nullptr; }
  bool any_in(const Box& box) const {
    return has_walls() || std::ranges::any_of(all_, [&](const Obstacle& one) { return one.box.meets(box); });
  }

  bool let_pass(const Shape& shape, const Path& path) const {
    if (has_walls() && floor_->first_blocked(shape, path.poses())) return false;
    if (all_.empty()) return true;
    return std::ranges::none_of(sweep(shape, path), [&](const SweptPiece& swept) {
      const Box box = swept.space.bounds().grown(shape.swing());
      return std::ranges::any_of(all_, [&](const Obstacle& one) {
        if (!one.box.meets(box)) return false;
        const Segment spine{path.pose_at(swept.from).position, path.pose_at(swept.to).position};
        return gap(one.is_zone ? Convex(spine) : swept.space, one.space) < one.least_gap;
      });
    });
  }

 private:
  struct Obstacle {
    Convex space;
    Box box;
    double least_gap = 0;  ///< Below 0 for one that the body starts in, so that it can leave.
    bool is_zone = false;  ///< It keeps out the body's origin, and not its outline.
  };

  void add(const Convex& space, double gap_at_start, bool is_zone) {
    all_.push_back({space, space.bounds(), std::min(0.0, gap_at_start) - kSameSpot, is_zone});
  }

  const FloorPlan* floor_;
  std::vector<Obstacle> all_;
};

/// A* whose states are lanes and not nodes, so that it knows the turn from each to the next.
class LaneSearch {
 public:
  /// Where to stop on a lane between two distances from its start, if anywhere.
  using StopFinder = std::function<std::optional<double>(LaneMap::Index, double, double)>;

  LaneSearch(const Map& map, const PlanRequest& request, double zone_reach)
      : lanes_(*map.lanes), request_(request), obstacles_(map, request, zone_reach) {}

  /// With `aims`, every stop is at the request's goal.
  Plan run(const StopFinder& find_stop, bool aims) {
    // A node may lie on a lane that it does not join, and a body that starts there is not on that one.
    const std::vector<LaneMap::Spot> spots = spots_under(lanes_, request_.start.position);
    std::vector<LaneMap::Spot> from_node;
    std::ranges::copy_if(spots, std::back_inserter(from_node),
                         [](const LaneMap::Spot& spot) { return spot.along <= kAtNode; });
    aims_ = aims;
    std::optional<std::vector<Point>> points = search(from_node, find_stop);
    if (!points && from_node.size() < spots.size()) points = search(spots, find_stop);
    if (const std::optional<Path> path = points ? drive(*points) : std::nullopt)
      return {Plan::Outcome::found, *path};
    const bool is_proved =
        !points && request_.avoid.empty() && (request_.shape.is_disc() || !obstacles_.has_walls());
    return {is_proved ? Plan::Outcome::infeasible : Plan::Outcome::gave_up};
  }

 private:
  struct Leg {
    LaneMap::Index lane = 0;
    double from = 0;
    std::optional<double> stop{};  ///< Set on the last leg of a way.
    std::optional<std::size_t> before{};
    double seconds = 0;  ///< At `stop`, or else at `from`.
  };
  using Entry = std::pair<double, std::size_t>;

  const LaneMap::Lane& lane_of(const Leg& leg) const { return lanes_.lanes()[leg.lane]; }
  double seconds_at(const Leg& leg, double along) const {
    const double speed = std::min(request_.speed, lane_of(leg).speed.value_or(request_.speed));
    return leg.seconds + ((along - leg.from) / speed);
  }

  void push(const Leg& leg, Point place) {
    queue_.emplace(leg.seconds + (aims_ ? distance(place, request_.goal) / request_.speed : 0), legs_.size());
    legs_.push_back(leg);
  }

  std::optional<std::vector<Point>> search(std::span<const LaneMap::Spot> starts,
                                           const StopFinder& find_stop) {
    legs_.clear();
    entered_.assign(lanes_.lanes().size(), false);
    for (const LaneMap::Spot& spot : starts) push({spot.lane, spot.along}, request_.start.position);
    while (!queue_.empty()) {
      const std::size_t index = queue_.top().second;
      queue_.pop();
      const Leg leg = legs_[index];
      if (leg.stop) return points_up_to(index);
      if (leg.before && entered_[leg.lane]) continue;
      if (leg.before) entered_[leg.lane] = true;
      const double open = open_until(leg);
      if (const std::optional<double> stop = find_stop(leg.lane, leg.from, open))
        push({leg.lane, leg.from, stop, leg.before, seconds_at(leg, *stop)}, request_.goal);
      if (open >= lanes_.length(leg.lane)) go_on(index);
    }
    return std::nullopt;
  }

  void go_on(std::size_t index) {
    /// Of ways that take as long, it picks the straightest.
    constexpr double kSecondsForARadian = 1e-4;
    const Leg leg = legs_[index];
    const LaneMap::Lane& lane = lane_of(leg);
    const Point corner = lane.points.back();
    const double in = heading_of(corner - lane.points.end()[-2]);
    const bool may_be_tight = !request_.shape.is_disc() && corner != request_.start.position &&
                              obstacles_.any_in(Box::around(corner, request_.shape.reach()));
    for (const LaneMap::Index next : lanes_.leaving(lane.to)) {
      if (entered_[next]) continue;
      const double out = heading_of(lanes_.lanes()[next].points[1] - corner);
      if (may_be_tight &&
          !obstacles_.let_pass(request_.shape, Path({{corner, in}, {corner, out}}, request_.shape.swing()))) {
        continue;
      }
      const double turning = kSecondsForARadian * std::abs(turn_between(in, out));
      push({next, 0, {}, index, seconds_at(leg, lanes_.length(leg.lane)) + turning}, corner);
    }
  }

  /// How far along its lane a leg is clear.
  double open_until(const Leg& leg) const {
    const double length = lanes_.length(leg.lane);
    if (!obstacles_.any_in(Box::of(lane_of(leg).points).grown(request_.shape.reach()))) return length;
    // On its first leg a polygon may face either way, which drive() decides.
    const Shape shape = leg.before ? request_.shape : Shape::disc(request_.shape.core());
    const auto is_clear = [&](double to) {
      const std::vector<Point> points = part_of_lane(lane_of(leg), leg.from, to);
      return obstacles_.let_pass(
          shape, Path::through(shape, {points[0], heading_of(points[1] - points[0])}, points));
    };
    constexpr int kHalvings = 10;
    return is_clear(length) ? length : bisect(leg.from, length, kHalvings, is_clear).first;
  }

  std::vector<Point> points_up_to(std::size_t last) const {
    std::vector<Point> points;
    for (std::optional<std::size_t> index = last; index; index = legs_[*index].before) {
      const Leg& leg = legs_[*index];
      const std::vector<Point> part = part_of_lane(lane_of(leg), leg.from, leg.stop.value_or(kInfinity));
      points.insert(points.end(), part.rbegin(), part.rend());
    }
    std::ranges::reverse(points);
    return points;
  }

  /// In reverse for `backing` metres, and then forwards.
  Path backing_for(double backing, const std::vector<Point>& points) const {
    const Shape& shape = request_.shape;
    const LaneMap::Lane way{.points = points};
    const Pose flipped{request_.start.position, request_.start.heading + std::numbers::pi};
    std::vector<Pose> poses = Path::through(shape, flipped, part_of_lane(way, 0, backing)).poses();
    for (Pose& pose : poses) pose.heading -= std::numbers::pi;
    poses.front() = request_.start;
    return Path(poses, shape.swing())
        .then(Path::through(shape, poses.back(), part_of_lane(way, backing, kInfinity)));
  }

  std::optional<Path> drive(const std::vector<Point>& points) const {
    const Shape& shape = request_.shape;
    Path path = Path::through(shape, request_.start, points);
    if (shape.is_disc() || obstacles_.let_pass(shape, path)) return path;
    constexpr double kMostTries = 200;
    const double length = Path(path.poses(), 0).length();
    const double step = std::max(shape.reach() / 2, length / kMostTries);
    for (int steps = 1; (steps - 1) * step < length; ++steps) {
      path = backing_for(steps * step, points);
      if (obstacles_.let_pass(shape, path)) return path;
    }
    return std::nullopt;
  }

  const LaneMap& lanes_;
  const PlanRequest& request_;
  LaneObstacles obstacles_;
  bool aims_ = false;
  std::vector<Leg> legs_;
  std::vector<bool> entered_;  ///< By lane, from its start.
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

Plan staying_put(const PlanRequest& request) {
  return {Plan::Outcome::found, Path({request.start}, request.shape.swing())};
}

}  // namespace

Plan LanePlanner::plan(const PlanRequest& request) const {
  if (distance(request.start.position, request.goal) <= kSameSpot) return staying_put(request);
  const std::vector<LaneMap::Spot> ends = spots_under(*map_.lanes, request.goal);
  const auto find_stop = [&](LaneMap::Index lane, double from, double to) -> std::optional<double> {
    for (const LaneMap::Spot& end : ends) {
      if (end.lane == lane && from <= end.along && end.along <= to + kSameSpot) return end.along;
    }
    return std::nullopt;
  };
  return LaneSearch(map_, request, zone_reach_).run(find_stop, true);
}

Plan LanePlanner::plan_aside(const PlanRequest& request, const std::function<bool(Point)>& suits) const {
  if (suits(request.start.position)) return staying_put(request);
  const LaneMap& lanes = *map_.lanes;
  const LaneField field(lanes, request.goal, request.speed);
  const auto leads_on = [&](LaneMap::Index lane) {
    return field.seconds_from(lanes.lanes()[lane].to) < kInfinity;
  };
  const bool must_lead_on =
      std::ranges::any_of(spots_under(lanes, request.start.position), [&](const LaneMap::Spot& spot) {
        return spot.along < lanes.length(spot.lane) - kSameSpot && leads_on(spot.lane);
      });
  const auto find_stop = [&](LaneMap::Index lane, double from, double to) -> std::optional<double> {
    if (must_lead_on && !leads_on(lane)) return std::nullopt;
    constexpr double kMostSteps = 1000;
    const double step = std::max(request.shape.half_width() / 2, (to - from) / kMostSteps);
    for (double along = from; along < to;) {
      along = std::min(along + step, to);
      if (suits(part_of_lane(lanes.lanes()[lane], along, along).back())) return along;
    }
    return std::nullopt;
  };
  return LaneSearch(map_, request, zone_reach_).run(find_stop, false);
}

std::shared_ptr<const Planner> planner_for(const Map& map, double zone_reach) {
  if (map.lanes) return std::make_shared<const LanePlanner>(map, zone_reach);
  return built_in_planner(map.plane);
}

}  // namespace fleetpact
