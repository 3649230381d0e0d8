#include "protocol/methods/pact/polyline.hpp"

namespace fleetpact::pact {

double length_of(const Polyline& way) {
  double length = 0;
  for (std::size_t at = 1; at < way.size(); ++at) length += distance(way[at - 1], way[at]);
  return length;
}

Point point_at(const Polyline& way, double arc) {
  for (std::size_t at = 1; at < way.size(); ++at) {
    const double step = distance(way[at - 1], way[at]);
    if (arc < step) return between(way[at - 1], way[at], std::max(0.0, arc) / step);
    arc -= step;
  }
  return way.back();
}

Polyline head_of(const Polyline& way, double length) {
  Polyline head{way.front()};
  for (std::size_t at = 1; at < way.size() && length > 0; ++at) {
    const double step = distance(way[at - 1], way[at]);
    head.push_back(step <= length ? way[at] : between(way[at - 1], way[at], length / step));
    length -= step;
  }
  return head;
}

Polyline beyond(const Polyline& way, double length) {
  Polyline rest{point_at(way, length)};
  for (std::size_t at = 1; at < way.size(); ++at) {
    length -= distance(way[at - 1], way[at]);
    if (length < -1e-9) rest.push_back(way[at]);
  }
  return rest;
}

double arc_of(Point p, const Polyline& way) {
  double least = kInfinity;
  double found = 0;
  double arc = 0;
  for (std::size_t at = 1; at < way.size(); ++at) {
    const Point nearest = Segment{way[at - 1], way[at]}.nearest(p);
    if (distance(p, nearest) < least - 1e-9) {
      least = distance(p, nearest);
      found = arc + distance(way[at - 1], nearest);
    }
    arc += distance(way[at - 1], way[at]);
  }
  return found;
}

double distance(Point p, const Polyline& way) {
  double least = way.empty() ? kInfinity : distance(p, way.front());
  for (std::size_t at = 1; at < way.size(); ++at)
    least = std::min(least, distance(p, Segment{way[at - 1], way[at]}));
  return least;
}

bool runs_into(const Segment& move, Point body, double apart) {
  constexpr double kRounding = 1e-7;
  const Point nearest = move.nearest(body) - body;
  return dot(nearest, nearest) < apart * apart && norm(nearest) < distance(move.from, body) - kRounding;
}

std::optional<std::size_t> runs_into(const Polyline& way, Point body, double apart) {
  for (std::size_t at = 0; at + 1 < way.size(); ++at) {
    if (runs_into(Segment{way[at], way[at + 1]}, body, apart)) return at;
  }
  return std::nullopt;
}

Polyline pulled_taut(const Polyline& way, const std::function<bool(std::size_t, std::size_t)>& may_cut) {
  constexpr std::size_t kLongestCut = 48;
  Polyline taut{way.front()};
  for (std::size_t first = 0; first + 1 < way.size();) {
    std::size_t span = std::min(kLongestCut, way.size() - 1 - first);
    while (span > 1 && !may_cut(first, first + span)) span = 2 * span / 3;
    first += span;
    taut.push_back(way[first]);
  }
  return taut;
}

}  // namespace fleetpact::pact
