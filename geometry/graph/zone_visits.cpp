#include "geometry/graph/zone_visits.hpp"

#include <algorithm>
#include <utility>

namespace fleetpact {
namespace {

/// Shares of a stretch, from 0 to 1. It is empty if `low` is above `high`.
struct Shares {
  double low = kInfinity;
  double high = -kInfinity;

  bool is_empty() const { return low > high; }
  Shares within(Shares other) const { return {std::max(low, other.low), std::min(high, other.high)}; }
};

/// Those at which `start + share * rate` lies from `least` to `most`.
Shares shares_between(double start, double rate, double least, double most) {
  if (rate == 0) return least <= start && start <= most ? Shares{0, 1} : Shares{};
  const double first = (least - start) / rate;
  const double second = (most - start) / rate;
  return Shares{std::min(first, second), std::max(first, second)}.within({0, 1});
}

Shares shares_near(const Segment& stretch, Point centre, double reach) {
  const Point along = stretch.to - stretch.from;
  const Point offset = stretch.from - centre;
  if (norm(along) == 0) return norm(offset) <= reach ? Shares{0, 1} : Shares{};
  const double aside = cross(unit(along), offset);
  if (std::abs(aside) > reach) return {};
  const double half = std::sqrt((reach * reach) - (aside * aside));
  return shares_between(dot(unit(along), offset), norm(along), -half, half);
}

/// What is near a segment is convex: a strip, and a disc at each end.
Shares shares_near(const Segment& stretch, const Segment& core, double reach) {
  const Point axis = unit(core.to - core.from);
  const Point along = stretch.to - stretch.from;
  const Point offset = stretch.from - core.from;
  const Shares in_strip =
      axis == Point{} ? Shares{}
                      : shares_between(dot(axis, offset), dot(axis, along), 0, distance(core.from, core.to))
                            .within(shares_between(cross(axis, offset), cross(axis, along), -reach, reach));
  Shares all;
  for (const Shares part :
       {in_strip, shares_near(stretch, core.from, reach), shares_near(stretch, core.to, reach)}) {
    if (!part.is_empty()) all = {std::min(all.low, part.low), std::max(all.high, part.high)};
  }
  return all;
}

}  // namespace

std::vector<ZoneVisit> zone_visits(const LaneMap& lanes, const Path& path, double reach) {
  std::vector<ZoneVisit> parts;
  const std::size_t last = path.poses().size() - 1;
  for (std::size_t at = 0; !lanes.zones().empty() && at < std::max<std::size_t>(last, 1); ++at) {
    const std::size_t next = std::min(at + 1, last);
    const Segment stretch{path.poses()[at].position, path.poses()[next].position};
    const auto arc = [&](double share) { return std::lerp(path.arcs()[at], path.arcs()[next], share); };
    const double around = (distance(stretch.from, stretch.to) / 2) + (2 * reach);
    for (const LaneMap::Index zone : lanes.zones_near(between(stretch.from, stretch.to, 0.5), around)) {
      for (const Segment& core : lanes.zone_segments(zone)) {
        if (const Shares near = shares_near(stretch, core, reach); !near.is_empty())
          parts.push_back({zone, arc(near.low), arc(near.high)});
      }
    }
  }
  std::ranges::sort(parts, {}, [](const ZoneVisit& part) { return std::pair(part.zone, part.from); });
  constexpr double kRounding = 1e-9;
  std::vector<ZoneVisit> visits;
  for (const ZoneVisit& part : parts) {
    if (visits.empty() || visits.back().zone != part.zone || visits.back().to + kRounding < part.from)
      visits.push_back(part);
    visits.back().to = std::max(visits.back().to, part.to);
  }
  return visits;
}

}  // namespace fleetpact
