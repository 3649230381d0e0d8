#include "protocol/methods/rmtrack/planning/refuges.hpp"

#include "geometry/plane/flood.hpp"

#include <algorithm>

namespace fleetpact::rmtrack {
namespace {

constexpr std::size_t kMostRefuges = 4;
constexpr std::size_t kMostPlaces = 3000;
/// Refuges nearer together than this many reaches of the body would fail for the same reason.
constexpr double kSpacing = 3;

}  // namespace

std::vector<Point> refuges_on_floor(const FloorPlan& floor, const Shape& shape, Point start,
                                    std::span<const Convex> avoid, const IsAside& is_aside) {
  const double pitch = 0.8 * shape.half_width();
  Flood flood(start, pitch, [&](Point place) {
    const Convex disc(place, shape.half_width());
    const auto hits = [&](const Convex& set) {
      return set.bounds().meets(disc.bounds()) && gap(set, disc) < 0;
    };
    return floor.clearance(disc, pitch) >= -kTouchDepth && std::ranges::none_of(avoid, hits);
  });
  flood.next();  // Staying put has been tried.

  std::vector<Point> refuges;
  for (std::size_t places = 0; places < kMostPlaces && refuges.size() < kMostRefuges; ++places) {
    const std::optional<Point> place = flood.next();
    if (!place) break;
    const auto is_near = [&](Point refuge) { return distance(refuge, *place) < kSpacing * shape.reach(); };
    // It may come to face any way.
    const Convex turning(*place, shape.reach());
    if (std::ranges::none_of(refuges, is_near) && is_aside({&turning, 1})) refuges.push_back(*place);
  }
  return refuges;
}

std::vector<double> refuges_on_route(const Path& route, const Shape& shape, double start, double end,
                                     const IsAside& is_aside) {
  const double pitch = std::max(shape.reach() / 2, std::abs(end - start) / kMostPlaces);
  std::vector<double> refuges;
  for (double arc = start; arc != end && refuges.size() < kMostRefuges;) {
    arc = std::clamp(end, arc - pitch, arc + pitch);
    if (!refuges.empty() && std::abs(arc - refuges.back()) < kSpacing * shape.reach()) continue;
    if (is_aside(shape.at(route.pose_at(arc)))) refuges.push_back(arc);
  }
  return refuges;
}

}  // namespace fleetpact::rmtrack
