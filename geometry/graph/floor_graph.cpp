#include "geometry/graph/floor_graph.hpp"

#include <algorithm>
#include <map>
#include <ranges>

namespace fleetpact {
namespace {

/// On a floor that is very large for its bodies, the lattice is coarser than they need.
double lattice_pitch(const FloorPlan& floor, const BodySizes& sizes) {
  constexpr double kMostAcross = 500;
  const Point size = floor.bounds().size();
  return std::max(sizes.pitch(), std::sqrt(std::max(0.0, size.x * size.y)) / kMostAcross);
}

/// Falling, and without those that are little smaller than the one before. The smallest is always there.
std::vector<double> distinct_reaches(const BodySizes& sizes) {
  std::vector<double> reaches;
  for (const double reach : std::views::reverse(sizes.reaches)) {
    if (reaches.empty() || reach < 0.75 * reaches.back()) reaches.push_back(reach);
  }
  if (reaches.back() != sizes.reaches.front()) reaches.push_back(sizes.reaches.front());
  return reaches;
}

/// A point of a wall, and a direction in which it faces the floor.
struct WallPoint {
  Point at;
  Point outwards;
};

/// A fan of directions at each corner that juts out.
std::vector<WallPoint> jutting_corners(const FloorPlan& floor) {
  std::multimap<std::pair<double, double>, const Segment*> starting;
  const auto key = [](Point p) { return std::pair(std::round(p.x * 1e6), std::round(p.y * 1e6)); };
  for (const Segment& wall : floor.walls()) starting.emplace(key(wall.from), &wall);
  std::vector<WallPoint> fans;
  for (const Segment& wall : floor.walls()) {
    const auto [first, last] = starting.equal_range(key(wall.to));
    for (const auto& [place, next] : std::ranges::subrange(first, last)) {
      const double facing = heading_of(left_of(wall.to - wall.from));
      const double turn = turn_between(facing, heading_of(left_of(next->to - next->from)));
      if (turn >= 0) continue;
      constexpr double kWidestTurn = 0.8;
      const int parts = static_cast<int>(std::ceil(-turn / kWidestTurn));
      for (int part = 0; part <= parts; ++part)
        fans.push_back({wall.to, direction_of(facing + (turn * part / parts))});
    }
  }
  return fans;
}

/// A disc that touches a wall, and is clear of all others.
struct FreeDisc {
  Point centre;
  double radius = 0;
  std::optional<Point> across{};  ///< The other wall that it touches, if that kept it small.
};

FreeDisc largest_disc(const FloorPlan& floor, const WallPoint& wall, double radius) {
  constexpr int kMostShrinks = 8;
  constexpr double kRounding = 1e-6;
  FreeDisc disc{wall.at + (radius * wall.outwards), radius};
  for (int shrinks = 0; shrinks < kMostShrinks; ++shrinks) {
    const Point other = floor.nearest_wall(disc.centre);
    if (distance(other, disc.centre) > disc.radius - kRounding) return disc;
    const Point chord = other - wall.at;
    if (dot(chord, wall.outwards) <= kRounding) break;
    radius = dot(chord, chord) / (2 * dot(chord, wall.outwards));
    disc = {wall.at + (radius * wall.outwards), radius, other};
  }
  return {wall.at};
}

class RoadmapBuilder {
 public:
  RoadmapBuilder(const FloorPlan& floor, const BodySizes& sizes)
      : floor_(floor),
        sizes_(sizes),
        pitch_(lattice_pitch(floor, sizes)),
        longest_(longest_floor_edge(floor, sizes)),
        buckets_(pitch_) {}

  Graph build() && {
    const std::vector<WallPoint> corners = jutting_corners(floor_);
    for (const double reach : distinct_reaches(sizes_)) {
      reach_ = reach;
      line_walls(corners);
      if (reach == sizes_.reaches.back()) lay_lattice();
    }
    std::vector<Graph::Edge> edges = join();
    return {std::move(nodes_), std::move(edges)};
  }

 private:
  double standoff() const { return 1.1 * reach_; }

  /// Unless there is no room, or a vertex that serves as well is `near`.
  void offer(Point at, double near) {
    bool is_served = false;
    buckets_.visit_near(at, near,
                        [&](Graph::Index index) { is_served = is_served || rooms_[index] >= reach_; });
    if (is_served) return;
    const double room = floor_.clearance(at);
    if (room < reach_) return;
    buckets_.add(at, static_cast<Graph::Index>(nodes_.size()));
    nodes_.push_back({at});
    rooms_.push_back(room);
  }

  /// The narrowest places come first, as they leave the least choice.
  void line_walls(const std::vector<WallPoint>& corners) {
    std::vector<FreeDisc> discs;
    std::vector<Segment> gaps;
    for (const WallPoint& corner : corners) {
      const FreeDisc disc = largest_disc(floor_, corner, 1.5 * reach_);
      if (disc.radius < reach_) continue;
      if (disc.across) gaps.push_back({corner.at, *disc.across});
      discs.push_back(largest_disc(floor_, corner, 1.2 * reach_));
    }
    std::ranges::stable_sort(gaps, {}, [](const Segment& gap) { return distance(gap.from, gap.to); });
    std::erase_if(gaps, [&](const Segment& gap) {
      return floor_.clearance(between(gap.from, gap.to, 0.5)) <
             std::max(reach_, 0.49 * distance(gap.from, gap.to));
    });
    for (const Segment& gap : gaps) offer(between(gap.from, gap.to, 0.5), reach_ / 2);
    for (const Segment& gap : gaps) {
      const Point through = 1.5 * reach_ * unit(left_of(gap.to - gap.from));
      for (const Point side : {through, -through}) offer(between(gap.from, gap.to, 0.5) + side, reach_ / 2);
    }
    for (const FreeDisc& disc : discs) offer(disc.centre, 0.7 * reach_);
    for (const Segment& wall : floor_.walls()) {
      // So close that an edge spans the gap even if other vertices serve in place of two in a row.
      const int parts = static_cast<int>(std::ceil(distance(wall.from, wall.to) / (0.6 * pitch_)));
      for (int part = 0; part < parts; ++part) {
        const WallPoint point{between(wall.from, wall.to, (part + 0.5) / parts),
                              unit(left_of(wall.to - wall.from))};
        if (floor_.bounds().grown(reach_).contains(point.at))
          offer(largest_disc(floor_, point, standoff()).centre, reach_);
      }
    }
  }

  void lay_lattice() {
    // The walls of a raster run along its own axes.
    const auto* raster = std::get_if<Raster>(&floor_.source());
    const Pose frame{{}, raster != nullptr ? raster->origin.heading : 0};
    Box box;
    for (const Segment& wall : floor_.walls()) {
      if (floor_.bounds().contains(wall.from)) box.add(to_local(frame, wall.from));
    }
    const Point first = box.low + Point{standoff(), standoff()};
    for (Point local = first; local.y < box.high.y; local.y += pitch_) {
      for (local.x = first.x; local.x < box.high.x; local.x += pitch_) offer(to_world(frame, local), reach_);
    }
  }

  std::vector<Graph::Edge> join() const {
    const double ample = 1.1 * sizes_.reaches.back();
    std::vector<Graph::Edge> edges;
    for (Graph::Index from = 0; from < nodes_.size(); ++from) {
      buckets_.visit_near(nodes_[from].at, longest_, [&](Graph::Index to) {
        if (to <= from) return;
        const Segment line{nodes_[from].at, nodes_[to].at};
        const bool is_open =
            std::min(rooms_[from], rooms_[to]) >= norm({ample, distance(line.from, line.to) / 2});
        const auto room = static_cast<float>(is_open ? ample : floor_.clearance(Convex(line), ample));
        if (room < sizes_.reaches.front() - kTouchDepth) return;
        edges.push_back({.from = from, .to = to, .room = room});
        edges.push_back({.from = to, .to = from, .room = room});
      });
    }
    return edges;
  }

  const FloorPlan& floor_;
  const BodySizes& sizes_;
  double pitch_;
  double longest_;
  double reach_ = 0;  ///< Of the bodies that vertices are being added for.
  std::vector<Graph::Node> nodes_;
  std::vector<double> rooms_;  ///< The clearance of each.
  PointBuckets buckets_;
};

}  // namespace

double longest_floor_edge(const FloorPlan& floor, const BodySizes& sizes) {
  return 1.6 * lattice_pitch(floor, sizes);
}

Graph floor_graph(const FloorPlan& floor, const BodySizes& sizes) {
  return RoadmapBuilder(floor, sizes).build();
}

}  // namespace fleetpact
