#include "protocol/rmtrack/planning/refuges.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

namespace fleetpact::rmtrack {
namespace {

constexpr std::size_t kMostRefuges = 4;
constexpr std::size_t kMostPlaces = 3000;
/// Refuges nearer together than this many reaches of the body would fail for the same reason.
constexpr double kSpacing = 3;

}  // namespace

std::vector<Point> refuges_on_floor(const FloorPlan& floor, const Shape& shape, Point start,
                                    std::span<const Convex> avoid, const IsAside& is_aside) {
  using Node = std::pair<int, int>;
  constexpr std::array<Node, 4> kMoves{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  const double pitch = 0.8 * shape.half_width();
  const auto has_room = [&](const Convex& disc) {
    const auto hits = [&](const Convex& set) {
      return set.bounds().meets(disc.bounds()) && gap(set, disc) < 0;
    };
    return floor.clearance(disc, pitch) >= -kTouchDepth && std::ranges::none_of(avoid, hits);
  };

  std::vector<Point> refuges;
  std::vector<Node> open{{0, 0}};
  std::set<Node> seen{{0, 0}};
  for (std::size_t next = 0; next < std::min(open.size(), kMostPlaces) && refuges.size() < kMostRefuges;
       ++next) {
    for (const auto& [dx, dy] : kMoves) {
      const Node node{open[next].first + dx, open[next].second + dy};
      const Point place = start + Point{pitch * node.first, pitch * node.second};
      if (!seen.insert(node).second || !has_room(Convex(place, shape.half_width()))) continue;
      open.push_back(node);
      const auto is_near = [&](Point refuge) { return distance(refuge, place) < kSpacing * shape.reach(); };
      // It may come to face any way.
      const Convex turning(place, shape.reach());
      if (std::ranges::none_of(refuges, is_near) && is_aside({&turning, 1})) refuges.push_back(place);
    }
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
