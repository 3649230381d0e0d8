// Arithmetic on points, poses and boxes. Lengths are metres, and angles radians from +x towards +y.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <span>

#include "geometry/pose.hpp"

namespace fleetpact {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

constexpr Point operator*(double factor, Point p) { return {factor * p.x, factor * p.y}; }
constexpr Point operator/(Point p, double divisor) { return {p.x / divisor, p.y / divisor}; }
constexpr Point operator-(Point p) { return {-p.x, -p.y}; }
constexpr double dot(Point a, Point b) { return (a.x * b.x) + (a.y * b.y); }
/// Positive if `b` points to the left of `a`.
constexpr double cross(Point a, Point b) { return (a.x * b.y) - (a.y * b.x); }
/// A quarter turn to the left.
constexpr Point left_of(Point p) { return {-p.y, p.x}; }
constexpr Point between(Point a, Point b, double share) { return a + (share * (b - a)); }
inline double norm(Point p) { return std::sqrt(dot(p, p)); }
inline double distance(Point a, Point b) { return norm(a - b); }
/// The zero vector stays as it is.
inline Point unit(Point p) { return p == Point{} ? p : p / norm(p); }

inline Point direction_of(double heading) { return {std::cos(heading), std::sin(heading)}; }
inline double heading_of(Point direction) { return std::atan2(direction.y, direction.x); }
/// The shorter way from one heading to another, in [-π, π].
inline double turn_between(double from, double to) {
  const double turn = to - from;
  return std::abs(turn) <= std::numbers::pi ? turn : std::remainder(turn, 2 * std::numbers::pi);
}
/// `p` turned by the heading of the unit vector `direction`.
constexpr Point turned(Point p, Point direction) { return (p.x * direction) + (p.y * left_of(direction)); }

/// From a frame whose pose is `frame` into the map's, and back.
inline Point to_world(const Pose& frame, Point local) {
  return frame.position + turned(local, direction_of(frame.heading));
}
inline Point to_local(const Pose& frame, Point world) {
  return turned(world - frame.position, direction_of(-frame.heading));
}

/// How a body moves between two ticks: in a straight line, turning evenly.
inline Pose between(const Pose& a, const Pose& b, double share) {
  return {between(a.position, b.position, share), a.heading + (share * turn_between(a.heading, b.heading))};
}

struct Segment {
  Point from;
  Point to;

  /// How far along it, from 0 to 1, it comes nearest to `p`.
  constexpr double share_nearest(Point p) const {
    const Point along = to - from;
    const double squared = dot(along, along);
    return squared == 0 ? 0 : std::clamp(dot(p - from, along) / squared, 0.0, 1.0);
  }
  constexpr Point nearest(Point p) const { return between(from, to, share_nearest(p)); }

  friend constexpr bool operator==(const Segment&, const Segment&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.from, self.to); }
};

inline double distance(Point p, const Segment& segment) { return distance(p, segment.nearest(p)); }

/// A rectangle along the axes, with its edges. It starts out empty.
struct Box {
  Point low{kInfinity, kInfinity};
  Point high{-kInfinity, -kInfinity};

  static constexpr Box around(Point centre, double reach) { return Box{centre, centre}.grown(reach); }
  static constexpr Box of(std::span<const Point> points) {
    Box box;
    for (const Point p : points) box.add(p);
    return box;
  }

  constexpr void add(Point p) { add(Box{p, p}); }
  constexpr void add(const Box& box) {
    low = {std::min(low.x, box.low.x), std::min(low.y, box.low.y)};
    high = {std::max(high.x, box.high.x), std::max(high.y, box.high.y)};
  }
  constexpr Box grown(double by) const { return {low - Point{by, by}, high + Point{by, by}}; }
  constexpr bool meets(const Box& box) const {
    return low.x <= box.high.x && box.low.x <= high.x && low.y <= box.high.y && box.low.y <= high.y;
  }
  constexpr bool contains(Point p) const { return meets({p, p}); }
  constexpr Point size() const { return high - low; }

  friend constexpr bool operator==(const Box&, const Box&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.low, self.high); }
};

}  // namespace fleetpact
