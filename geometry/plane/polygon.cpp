#include "geometry/plane/polygon.hpp"

#include <algorithm>
#include <cstdint>

#include "geometry/plane/box_tree.hpp"
#include "geometry/plane/convex.hpp"

namespace fleetpact {
namespace {

double bend(Point a, Point b, Point c) { return cross(b - a, c - b); }

/// A point that both segments have.
std::optional<Point> meeting_point(const Segment& a, const Segment& b) {
  const double from = bend(b.from, b.to, a.from);
  const double to = bend(b.from, b.to, a.to);
  if (from * to < 0 && bend(a.from, a.to, b.from) * bend(a.from, a.to, b.to) < 0) {
    return between(a.from, a.to, from / (from - to));
  }
  for (const auto& [end, other] : {std::pair{a.from, b}, {a.to, b}, {b.from, a}, {b.to, a}}) {
    if (bend(other.from, other.to, end) == 0 && dot(other.from - end, other.to - end) <= 0) return end;
  }
  return std::nullopt;
}

/// Whether the triangle at a corner of an anticlockwise polygon can be cut off.
bool is_ear(const Polygon& polygon, std::size_t corner) {
  const std::size_t size = polygon.size();
  const Point a = polygon[(corner + size - 1) % size];
  const Point b = polygon[corner];
  const Point c = polygon[(corner + 1) % size];
  return bend(a, b, c) > 0 && std::ranges::none_of(polygon, [&](Point p) {
           return p != a && p != b && p != c && bend(a, b, p) >= 0 && bend(b, c, p) >= 0 &&
                  bend(c, a, p) >= 0;
         });
}

std::vector<Polygon> triangles_of(Polygon polygon) {
  std::vector<Polygon> triangles;
  while (polygon.size() >= 3) {
    const std::size_t size = polygon.size();
    std::size_t corner = 0;
    // Without an ear, what is left is a sliver that rounding has made.
    while (corner + 1 < size && !is_ear(polygon, corner)) ++corner;
    triangles.push_back({polygon[(corner + size - 1) % size], polygon[corner], polygon[(corner + 1) % size]});
    polygon.erase(polygon.begin() + static_cast<std::ptrdiff_t>(corner));
  }
  return triangles;
}

/// The union of two convex polygons, if they share an edge and it is convex too.
std::optional<Polygon> joined(Polygon a, Polygon b) {
  for (std::size_t turns = 0; turns < a.size(); ++turns) {
    std::ranges::rotate(a, a.begin() + 1);
    const auto shared = std::ranges::find(b, a.back());
    if (shared == b.end()) continue;
    std::ranges::rotate(b, shared);
    if (b.back() != a.front()) continue;
    if (bend(a[a.size() - 2], a.back(), b[1]) < 0 || bend(b[b.size() - 2], a.front(), a[1]) < 0) break;
    a.insert(a.end(), b.begin() + 1, b.end() - 1);
    return a;
  }
  return std::nullopt;
}

}  // namespace

double signed_area(std::span<const Point> polygon) {
  double twice = 0;
  for (std::size_t at = 2; at < polygon.size(); ++at) twice += bend(polygon[0], polygon[at - 1], polygon[at]);
  return twice / 2;
}

bool encloses(std::span<const Point> polygon, Point p) {
  bool odd = false;
  for (std::size_t at = 0; at < polygon.size(); ++at) {
    const auto [a, b] = edge_of(polygon, at);
    if ((a.y > p.y) != (b.y > p.y) && (bend(a, b, p) > 0) == (b.y > a.y)) odd = !odd;
  }
  return odd;
}

std::optional<Point> self_crossing(std::span<const Point> polygon) {
  const std::size_t size = polygon.size();
  std::vector<Segment> edges;
  for (std::size_t at = 0; at < size; ++at) edges.push_back(edge_of(polygon, at));
  const BoxTree tree(edges);
  for (std::size_t at = 0; at < size; ++at) {
    const auto [from, to] = edges[at];
    const Point next = edges[(at + 1) % size].to;
    if (bend(from, to, next) == 0 && dot(to - from, next - to) <= 0) return to;
    for (const std::uint32_t other : tree.meeting(Convex(edges[at]).bounds())) {
      if (other <= at + 1 || (at == 0 && other + 1 == size)) continue;
      if (const auto point = meeting_point(edges[at], edges[other])) return point;
    }
  }
  return std::nullopt;
}

// Ear clipping, then Hertel and Mehlhorn's removal of the cuts that convexity does not need.
std::vector<Polygon> convex_pieces(Polygon polygon, std::size_t most_corners) {
  if (signed_area(polygon) < 0) std::ranges::reverse(polygon);
  std::vector<Polygon> pieces;
  for (Polygon& piece : triangles_of(std::move(polygon))) {
    for (auto other = pieces.begin(); other != pieces.end();) {
      const auto both =
          piece.size() + other->size() - 2 <= most_corners ? joined(piece, *other) : std::nullopt;
      if (both) piece = *both;
      other = both ? pieces.erase(other) : other + 1;
    }
    pieces.push_back(std::move(piece));
  }
  return pieces;
}

}  // namespace fleetpact
