#include "protocol/methods/pact/course.hpp"

namespace fleetpact::pact {
namespace {

constexpr double kOnWay = 1e-6;

/// From the point of `way` that is nearest to `p`, and `skip` metres on, to its end.
Polyline tail_of(const Polyline& way, Point p, double skip) {
  if (way.size() < 2) return way;
  const auto segment = [&](std::size_t at) { return Segment{way[at], way[at + 1]}; };
  std::size_t at = 0;
  for (std::size_t other = 1; other + 1 < way.size(); ++other) {
    if (distance(p, segment(other)) < distance(p, segment(at)) - kOnWay) at = other;
  }
  Point from = segment(at).nearest(p);
  for (++at; at < way.size() && distance(from, way[at]) <= skip; from = way[at++])
    skip -= distance(from, way[at]);
  if (at == way.size()) return {way.back()};
  Polyline tail{from + (skip * unit(way[at] - from))};
  tail.insert(tail.end(), way.begin() + static_cast<std::ptrdiff_t>(at), way.end());
  return tail;
}

}  // namespace

Polyline Course::shelved_from(Point p) const {
  return distance(p, way_) < kOnWay ? tail_of(way_, p, 0) : way_;
}

std::optional<Polyline> Course::plan(const Trip& trip, bool mend) const {
  // In radii. Mending only this much keeps the cost of a push the same on a floor of any size.
  constexpr double kMended = 16;
  const double away = distance(trip.from, way_);
  if (away < kOnWay && !mend) return tail_of(way_, trip.from, 0);
  if (away < kMended * trip.radius / 2) {
    const Polyline tail = tail_of(way_, trip.from, kMended * trip.radius);
    Trip part = trip;
    part.to = tail.front();
    std::optional<Polyline> way = navigator_.plan(part);
    if (tail.size() == 1) return way;
    // A longer one means that a flow or a wall lies between.
    if (way && length_of(*way) < 2 * kMended * trip.radius) {
      way->insert(way->end(), tail.begin() + 1, tail.end());
      return way;
    }
  }
  return navigator_.plan(trip);
}

bool Course::would_swerve(const Polyline& transition, const Trip& trip) const {
  return navigator_.gives_berth() && std::ranges::any_of(trip.standing, [&](const Disc& disc) {
           return runs_into(transition, disc.centre, trip.radius + disc.radius).has_value();
         });
}

}  // namespace fleetpact::pact
