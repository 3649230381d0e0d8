#include "protocol/precedence/course.hpp"

#include <algorithm>

#include "protocol/plane/driver.hpp"

namespace fleetpact::precedence {
namespace {

/// Between straight paths, which a body keeps to exactly. The safety floor needs this much to let it pass.
constexpr double kLeastClearance = 4 * kStandoff;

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

double stray_from(const Chart& chart) {
  return chart.path().poses().size() > 2 ? stray_of(chart.course.shape) : 0;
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

double clearance_between(const Shape& a, const Shape& b) {
  return kLeastClearance + stray_of(a) + stray_of(b);
}

std::vector<CriticalSection> sections_between(const Chart& a, const Chart& b) {
  double clearance = kLeastClearance + stray_from(a) + stray_from(b);
  for (const Stretch own : {Stretch{0}, a.envelope.last()}) {
    for (const Stretch other : {Stretch{0}, b.envelope.last()}) {
      const double apart = gap(a.envelope.space(own), b.envelope.space(other));
      if (apart >= -kTouchDepth) clearance = std::min(clearance, (0.9 * apart) - kTouchDepth);
    }
  }
  return critical_sections(a.envelope, b.envelope, clearance);
}

}  // namespace fleetpact::precedence
