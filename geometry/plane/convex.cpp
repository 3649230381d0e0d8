#include "geometry/plane/convex.hpp"

#include <algorithm>
#include <cassert>

#include "geometry/plane/polygon.hpp"

namespace fleetpact {
namespace {

using Corners = std::span<const Point>;

double furthest(Corners corners, Point direction) {
  double most = -kInfinity;
  for (const Point corner : corners) most = std::max(most, dot(corner, direction));
  return most;
}

double width_between(Corners a, Corners b, Point normal) {
  return -furthest(b, -normal) - furthest(a, normal);
}

/// Of the vectors from the outline of `a` to a corner of `b`, the shortest.
Point shortest_link(Corners a, Corners b) {
  Point best = b.front() - a.front();
  const std::size_t edges = a.size() > 2 ? a.size() : 1;
  for (std::size_t at = 0; at < edges; ++at) {
    const Segment edge = edge_of(a, at);
    for (const Point corner : b) {
      const Point link = corner - edge.nearest(corner);
      if (dot(link, link) < dot(best, best)) best = link;
    }
  }
  return best;
}

/// The widest strip lies across the shortest link between hulls that are apart, and along an edge of
/// hulls that overlap.
Separation separate_hulls(Corners a, Corners b) {
  Point link = shortest_link(a, b);
  if (const Point back = shortest_link(b, a); dot(back, back) < dot(link, link)) link = -back;
  const double length = norm(link);
  const Point across = length > 0 ? link / length : Point{1, 0};
  Separation best{width_between(a, b, across), across};
  constexpr double kRounding = 1e-10;
  if (length > kRounding && best.gap > length - kRounding) return best;
  for (const auto& [corners, outwards] : {std::pair{a, -1.0}, {b, 1.0}}) {
    for (std::size_t at = 0; corners.size() > 1 && at < corners.size(); ++at) {
      const Segment edge = edge_of(corners, at);
      if (edge.from == edge.to) continue;
      const Point normal = outwards * unit(left_of(edge.to - edge.from));
      if (const double width = width_between(a, b, normal); width > best.gap) best = {width, normal};
    }
  }
  return best;
}

}  // namespace

// Andrew's monotone chain.
Convex Convex::hull(std::span<const Point> points, double radius) {
  std::array<Point, 2 * kMaxCorners> sorted;
  assert(!points.empty() && points.size() <= sorted.size());
  auto* end = std::ranges::copy(points, sorted.begin()).out;
  std::sort(sorted.begin(), end, [](Point a, Point b) { return a.x < b.x || (a.x == b.x && a.y < b.y); });
  end = std::unique(sorted.begin(), end);

  std::array<Point, 4 * kMaxCorners> chain;
  std::size_t size = 0;
  for (int half = 0; half < 2; ++half) {
    const std::size_t first = size;
    for (const Point p : std::span(sorted.begin(), end)) {
      while (size >= first + 2 && cross(chain[size - 1] - chain[size - 2], p - chain[size - 1]) <= 0) --size;
      chain[size++] = p;
    }
    --size;
    std::reverse(sorted.begin(), end);
  }
  assert(size <= kMaxCorners);
  Convex hull(points.front(), radius);
  std::copy_n(chain.begin(), size, hull.corners_.begin());
  hull.size_ = std::max<std::size_t>(size, 1);
  return hull;
}

Convex Convex::hull(const Convex& a, const Convex& b) {
  const double radius = std::max(a.radius_, b.radius_);
  if (a.size_ == 1 && b.size_ == 1) return Convex(Segment{a.corners_[0], b.corners_[0]}, radius);
  std::array<Point, 2 * kMaxCorners> points;
  std::ranges::copy(b.corners(), std::ranges::copy(a.corners(), points.begin()).out);
  return hull(std::span(points).first(a.size_ + b.size_), radius);
}

Point Convex::middle() const {
  Point sum;
  for (const Point corner : corners()) sum = sum + corner;
  return sum / static_cast<double>(size_);
}

double Convex::support(Point direction) const { return furthest(corners(), direction) + radius_; }

Convex Convex::grown(double by) const {
  Convex larger = *this;
  larger.radius_ += by;
  return larger;
}

Convex Convex::placed(const Pose& pose) const {
  Convex moved = *this;
  const Point forward = direction_of(pose.heading);
  for (std::size_t at = 0; at < size_; ++at)
    moved.corners_[at] = pose.position + turned(corners_[at], forward);
  return moved;
}

Separation separation(const Convex& a, const Convex& b) {
  Separation hulls = separate_hulls(a.corners(), b.corners());
  hulls.gap -= a.radius() + b.radius();
  return hulls;
}

}  // namespace fleetpact
