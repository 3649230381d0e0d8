#include "protocol/methods/precedence/lane_conflicts.hpp"

#include <algorithm>

#include "protocol/safety/zone_guard.hpp"

namespace fleetpact::precedence {
namespace {

using StretchPairs = std::vector<std::pair<Stretch, Stretch>>;

std::vector<ZoneVisit> visits_of(const Envelope& way, const Setting& setting) {
  return zone_visits(*setting.map.lanes, way.path(), zone_margin(setting.sensor_error));
}

/// The first and the last.
std::pair<Stretch, Stretch> stretches_of(const Envelope& way, const ZoneVisit& visit) {
  Stretch first = way.stretch_at(visit.from);
  while (first > 0 && way.to(first - 1) >= visit.from) --first;
  return {first, way.stretch_at(visit.to)};
}

StretchPairs zone_overlaps(const Envelope& a, const Envelope& b, const Setting& setting) {
  StretchPairs overlaps;
  if (!has_zones(setting)) return overlaps;
  const std::vector<ZoneVisit> of_a = visits_of(a, setting);
  if (of_a.empty()) return overlaps;
  for (const ZoneVisit& other : visits_of(b, setting)) {
    for (const ZoneVisit& own : std::ranges::equal_range(of_a, other.zone, {}, &ZoneVisit::zone)) {
      const auto [first_row, last_row] = stretches_of(a, own);
      const auto [first_column, last_column] = stretches_of(b, other);
      for (Stretch row = first_row; row <= last_row; ++row) {
        for (Stretch column = first_column; column <= last_column; ++column)
          overlaps.emplace_back(row, column);
      }
    }
  }
  return overlaps;
}

/// From where `way` is near the end of `other`, before it runs into that in the stretch `contact`.
Stretch start_of_approach(const Envelope& way, Stretch contact, const Envelope& other) {
  constexpr double kReaches = 3;
  const std::vector<Pose>& poses = other.path().poses();
  const Region room{Convex(poses.back().position, kReaches * other.shape().reach())};
  // One that sets out from there may have the other robot close behind it already.
  if (poses.size() > 1 && gap(other.space(0), room) < 0) return contact;
  for (Stretch first = contact; first > 0; --first) {
    if (gap(way.space(first - 1), room) >= 0) return first;
    // It starts there, or has a siding there, and has to be able to wait in that.
    if (way.from(first - 1) == way.to(first - 1)) break;
  }
  return contact;
}

}  // namespace

bool has_zones(const Setting& setting) { return setting.map.lanes && !setting.map.lanes->zones().empty(); }

void add_lane_conflicts(const Envelope& a, const Envelope& b, const Setting& setting,
                        StretchPairs& overlaps) {
  if (!setting.map.lanes) return;
  StretchPairs more = zone_overlaps(a, b, setting);
  for (const auto& [own, other] : overlaps) {
    const auto is_first = [&](Stretch row, Stretch column) {
      return !std::ranges::binary_search(overlaps, std::pair(row, column));
    };
    if (other == b.last() && is_first(own - 1, other)) {
      for (Stretch row = start_of_approach(a, own, b); row < own; ++row) more.emplace_back(row, other);
    }
    if (own == a.last() && is_first(own, other - 1)) {
      for (Stretch column = start_of_approach(b, other, a); column < other; ++column)
        more.emplace_back(own, column);
    }
  }
  if (more.empty()) return;
  overlaps.insert(overlaps.end(), more.begin(), more.end());
  std::ranges::sort(overlaps);
  overlaps.erase(std::ranges::unique(overlaps).begin(), overlaps.end());
}

bool shares_zone(const Envelope& way, Point place, const Setting& setting) {
  if (!has_zones(setting)) return false;
  const std::vector<LaneMap::Index> zones =
      setting.map.lanes->zones_near(place, zone_margin(setting.sensor_error));
  return !zones.empty() && std::ranges::any_of(visits_of(way, setting), [&](const ZoneVisit& visit) {
    return std::ranges::binary_search(zones, visit.zone);
  });
}

}  // namespace fleetpact::precedence
