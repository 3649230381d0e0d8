// The width of the strip with normal n is dot(n, link) less the radii, where `link` joins the two corners
// that bound the strip. Those corners change only where n is normal to an edge. So the strip is widest either
// where n points along the true link, which is within the error of the sensed one, or at such a change, if
// the true links before and after it lie on opposite sides of n.
#include "protocol/safety/possible_normals.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numbers>

#include "geometry/plane/shape.hpp"

namespace fleetpact {
namespace {

constexpr double kFullTurn = 2 * std::numbers::pi;

/// The directions between two angles, over which the same two corners bound the strip.
struct Sector {
  double from = 0;
  double to = 0;
  Point corner;
  Point link;
};

Point farthest_corner(const Convex& set, Point direction) {
  return *std::ranges::max_element(set.corners(), {},
                                   [direction](Point corner) { return dot(corner, direction); });
}

/// They go round once, and none is wider than half a turn.
std::vector<Sector> sectors_of(const Convex& known, const Convex& sensed) {
  std::vector<double> angles;
  for (const auto& [corners, outwards] : {std::pair{known.corners(), -1.0}, {sensed.corners(), 1.0}}) {
    for (std::size_t at = 0; corners.size() > 1 && at < corners.size(); ++at)
      angles.push_back(heading_of(outwards * left_of(corners[(at + 1) % corners.size()] - corners[at])));
  }
  if (angles.empty()) {
    const Point across = left_of(sensed.corners().front() - known.corners().front());
    angles = {heading_of(across), heading_of(across) + std::numbers::pi};
  }
  std::ranges::sort(angles);
  angles.push_back(angles.front() + kFullTurn);

  std::vector<Sector> sectors;
  for (std::size_t at = 0; at + 1 < angles.size(); ++at) {
    const Point middle = direction_of((angles[at] + angles[at + 1]) / 2);
    const Point corner = farthest_corner(known, middle);
    sectors.push_back({angles[at], angles[at + 1], corner, farthest_corner(sensed, -middle) - corner});
  }
  return sectors;
}

void add_along_the_link(const Sector& sector, double error, std::vector<NormalCone>& cones) {
  double from = sector.from;
  double to = sector.to;
  if (const double length = norm(sector.link); length > error) {
    const double middle = (from + to) / 2;
    const double along = middle + std::remainder(heading_of(sector.link) - middle, kFullTurn);
    const double spread = std::asin(error / length);
    from = std::max(from, along - spread);
    to = std::min(to, along + spread);
  }
  if (from <= to) cones.push_back({direction_of(from), direction_of(to), sector.corner});
}

}  // namespace

double NormalCone::most_along(Point vector) const {
  // The last test tells a cone of no width from its opposite. Half a turn passes it, with a sum of 0.
  constexpr double kRounding = 1e-9;
  const bool is_inside = cross(first, vector) >= 0 && cross(vector, last) >= 0 &&
                         dot(first + last, vector) >= -kRounding * norm(vector);
  return is_inside ? norm(vector) : std::max(dot(first, vector), dot(last, vector));
}

std::vector<NormalCone> possible_normals(const Convex& known, const Convex& sensed, double error) {
  assert(error >= 0);
  constexpr double kRounding = 1e-9;
  error += kRounding;
  // The sensed width of a strip that is truly the widest, and truly no overlap.
  const double least_width = std::max(gap(known, sensed) - error, -kTouchDepth) - error;
  const double radii = known.radius() + sensed.radius();
  const std::vector<Sector> sectors = sectors_of(known, sensed);
  std::vector<NormalCone> cones;
  const Sector* before = &sectors.back();
  for (const Sector& sector : sectors) {
    const Point normal = direction_of(sector.from);
    if (cross(normal, before->link) >= -error && cross(normal, sector.link) <= error &&
        dot(normal, sector.link) - radii >= least_width) {
      cones.push_back({normal, normal, sector.corner});
    }
    if (norm(sector.link) - radii >= least_width) add_along_the_link(sector, error, cones);
    before = &sector;
  }
  return cones;
}

}  // namespace fleetpact
