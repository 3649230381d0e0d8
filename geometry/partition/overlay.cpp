#include "geometry/partition/overlay.hpp"

// Without this, Boost 1.74 snaps every overlay to a coarse grid, and then trips over the result.
#define BOOST_GEOMETRY_NO_ROBUSTNESS
#define BOOST_ALLOW_DEPRECATED_HEADERS
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-but-set-parameter"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <boost/geometry.hpp>
#pragma GCC diagnostic pop

namespace fleetpact::partition {
namespace {

namespace bg = boost::geometry;
using BoostPoint = bg::model::d2::point_xy<double>;
using BoostPolygon = bg::model::polygon<BoostPoint, /*ClockWise=*/false>;
using BoostPatches = bg::model::multi_polygon<BoostPolygon>;

BoostPolygon::ring_type to_boost(const Polygon& polygon) {
  BoostPolygon::ring_type ring;
  for (const Point p : polygon) ring.emplace_back(p.x, p.y);
  if (!polygon.empty()) ring.emplace_back(polygon.front().x, polygon.front().y);
  return ring;
}

BoostPatches to_boost(const Patches& patches) {
  BoostPatches all;
  for (const Patch& patch : patches) {
    BoostPolygon& polygon = all.emplace_back();
    polygon.outer() = to_boost(patch.outline);
    for (const Polygon& hole : patch.holes) polygon.inners().push_back(to_boost(hole));
  }
  return all;
}

Polygon from_boost(const BoostPolygon::ring_type& ring) {
  Polygon polygon;
  for (const BoostPoint& p : ring) polygon.push_back({p.x(), p.y()});
  if (!polygon.empty()) polygon.pop_back();
  return polygon;
}

Patches from_boost(const BoostPatches& all) {
  Patches patches;
  for (const BoostPolygon& polygon : all) {
    Patch& patch = patches.emplace_back(Patch{from_boost(polygon.outer())});
    for (const auto& hole : polygon.inners()) patch.holes.push_back(from_boost(hole));
  }
  return patches;
}

}  // namespace

Patches intersection(const Patches& a, const Patches& b) {
  BoostPatches result;
  bg::intersection(to_boost(a), to_boost(b), result);
  return from_boost(result);
}

Patches difference(const Patches& a, const Patches& b) {
  BoostPatches result;
  bg::difference(to_boost(a), to_boost(b), result);
  return from_boost(result);
}

Patches grown(const Patches& patches, double radius) {
  namespace style = bg::strategy::buffer;
  constexpr int kCorners = 24;
  constexpr int kAttempts = 6;
  const BoostPatches given = to_boost(patches);
  // What makes a buffer invalid is a coincidence of its edges, which another radius undoes.
  for (int attempt = 1; attempt <= kAttempts; ++attempt) {
    BoostPatches result;
    bg::buffer(given, result, style::distance_symmetric<double>(radius * (1 + (0.00317 * attempt))),
               style::side_straight(), style::join_round(kCorners), style::end_flat(), style::point_square());
    if (!result.empty() && bg::is_valid(result)) return from_boost(result);
  }
  return {};
}

}  // namespace fleetpact::partition
