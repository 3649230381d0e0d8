#include "protocol/methods/precedence/zones.hpp"

#include <algorithm>

#include "protocol/safety/zone_guard.hpp"

namespace fleetpact::precedence {
namespace {

std::vector<ZoneVisit> visits_of(const Envelope& way, const Setting& setting) {
  return zone_visits(*setting.map.lanes, way.path(), zone_margin(setting.sensor_error));
}

/// The first and the last.
std::pair<Stretch, Stretch> stretches_of(const Envelope& way, const ZoneVisit& visit) {
  Stretch first = way.stretch_at(visit.from);
  while (first > 0 && way.to(first - 1) >= visit.from) --first;
  return {first, way.stretch_at(visit.to)};
}

}  // namespace

bool has_zones(const Setting& setting) { return setting.map.lanes && !setting.map.lanes->zones().empty(); }

std::vector<std::pair<Stretch, Stretch>> zone_overlaps(const Envelope& a, const Envelope& b,
                                                       const Setting& setting) {
  std::vector<std::pair<Stretch, Stretch>> overlaps;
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

bool shares_zone(const Envelope& way, Point place, const Setting& setting) {
  if (!has_zones(setting)) return false;
  const std::vector<LaneMap::Index> zones =
      setting.map.lanes->zones_near(place, zone_margin(setting.sensor_error));
  return !zones.empty() && std::ranges::any_of(visits_of(way, setting), [&](const ZoneVisit& visit) {
    return std::ranges::binary_search(zones, visit.zone);
  });
}

}  // namespace fleetpact::precedence
