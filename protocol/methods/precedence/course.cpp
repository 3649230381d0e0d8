#include "protocol/methods/precedence/course.hpp"

#include <algorithm>

#include "protocol/methods/precedence/lane_conflicts.hpp"
#include "protocol/motion/clearance.hpp"

namespace fleetpact::precedence {
namespace {

/// Also gives the arc length at which each move ends.
Path join(const Course& course, std::vector<double>& ends) {
  Path path;
  for (const Move& move : course.moves) {
    path = ends.empty() ? move.path : path.then(move.path);
    ends.push_back(path.length());
  }
  return path;
}

Envelope envelope_of(const Course& course) {
  constexpr double kMostStretches = 4096;
  std::vector<double> ends;
  Path path = join(course, ends);
  const double grain = std::max(course.shape.half_width(), path.length() / kMostStretches);
  return {course.shape, std::move(path), grain, ends};
}

/// A body strays only where its path has corners to cut, and not while it rests.
double stray_from(const Envelope& envelope) {
  return envelope.path().poses().size() > 2 ? stray_of(envelope.shape()) : 0;
}

double stray_in(const Envelope& envelope, Stretch stretch) {
  return envelope.from(stretch) < envelope.to(stretch) ? stray_from(envelope) : 0;
}

bool is_near(const Envelope& envelope, Stretch stretch, Stretch end) {
  const double apart =
      std::max(envelope.from(stretch) - envelope.to(end), envelope.from(end) - envelope.to(stretch));
  return apart <= 2 * envelope.shape().reach();
}

/// A start or a goal of each of two robots, which are closer together than the clearance.
struct TightSpot {
  Stretch a = 0;
  Stretch b = 0;
  double clearance = 0;
};

std::vector<TightSpot> tight_spots(const Envelope& a, const Envelope& b, double clearance) {
  std::vector<TightSpot> spots;
  for (const Stretch own : {Stretch{0}, a.last()}) {
    for (const Stretch other : {Stretch{0}, b.last()}) {
      const double apart = gap(a.space(own), b.space(other));
      const double less = clearance_when(apart, clearance);
      if (apart >= -kTouchDepth && less < clearance) spots.push_back({own, other, less});
    }
  }
  return spots;
}

}  // namespace

Path path_of(const Course& course) {
  std::vector<double> ends;
  return join(course, ends);
}

std::vector<Move> moves_between(const Course& course, double from, double to) {
  std::vector<Move> moves;
  double start = 0;
  for (const Move& move : course.moves) {
    const double length = move.path.length();
    const auto on_route = [&](double s) {
      return length > 0 ? std::lerp(move.route_from, move.route_to, s / length) : move.route_to;
    };
    const double first = std::clamp(from - start, 0.0, length);
    const double last = std::clamp(to - start, first, length);
    if (first < length || &move == &course.moves.back()) {
      moves.push_back({move.path.slice(first, last), on_route(first), on_route(last)});
    }
    start += length;
    if (!moves.empty() && start >= to) break;
  }
  return moves;
}

Chart::Chart(Course charted) : course(std::move(charted)), envelope(envelope_of(course)) {}

double clearance_when(double apart, double usual) {
  constexpr double kRounding = 1e-9;
  // Near its standoff, the safety guard lets bodies come no closer at all.
  return std::min({usual, apart - kRounding, std::max(0.9 * apart, 2 * kStandoff)});
}

std::vector<CriticalSection> sections_between(const Envelope& a, const Envelope& b, const Setting& setting) {
  const double least = least_clearance(setting);
  const double widest = least + stray_from(a) + stray_from(b);
  const std::vector<TightSpot> spots = tight_spots(a, b, widest);
  std::vector<std::pair<Stretch, Stretch>> overlaps = a.overlaps(b, widest);
  std::erase_if(overlaps, [&](const std::pair<Stretch, Stretch>& overlap) {
    const auto [own, other] = overlap;
    double clearance = least + stray_in(a, own) + stray_in(b, other);
    for (const TightSpot& spot : spots) {
      if (is_near(a, own, spot.a) && is_near(b, other, spot.b))
        clearance = std::min(clearance, spot.clearance);
    }
    return clearance < widest && gap(a.space(own), b.space(other)) >= clearance;
  });
  add_lane_conflicts(a, b, setting, overlaps);
  return critical_sections(overlaps);
}

}  // namespace fleetpact::precedence
