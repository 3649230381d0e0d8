#include "scenarios/maps/lanes/curves.hpp"

#include <algorithm>
#include <array>

#include "geometry/plane/vector.hpp"

namespace fleetpact {
namespace {

std::vector<double> even_knots(const Nurbs& curve) {
  std::vector<double> knots;
  for (std::size_t at = 0; at <= curve.points.size() + curve.degree; ++at)
    knots.push_back(static_cast<double>(std::clamp(at, curve.degree, curve.points.size())));
  return knots;
}

/// The part of a curve between one knot and the next, which differ.
struct KnotSpan {
  const Nurbs& curve;
  const std::vector<double>& knots;
  std::size_t first = 0;

  /// De Boor's algorithm, on points times their weights.
  Point at(double share) const {
    const std::size_t degree = curve.degree;
    const double knot = std::lerp(knots[first], knots[first + 1], share);
    std::array<Point, Nurbs::kMaxDegree + 1> points;
    std::array<double, Nurbs::kMaxDegree + 1> weights{};
    for (std::size_t j = 0; j <= degree; ++j) {
      weights[j] = curve.weights.empty() ? 1 : curve.weights[first - degree + j];
      points[j] = weights[j] * curve.points[first - degree + j];
    }
    for (std::size_t round = 1; round <= degree; ++round) {
      for (std::size_t j = degree; j >= round; --j) {
        const double low = knots[first - degree + j];
        const double mix = (knot - low) / (knots[first + 1 + j - round] - low);
        points[j] = between(points[j - 1], points[j], mix);
        weights[j] = std::lerp(weights[j - 1], weights[j], mix);
      }
    }
    return points[degree] / weights[degree];
  }

  /// Adds the points after `from`, up to `to`.
  void flatten(double from, double to, std::vector<Point>& line) const {
    constexpr double kFlat = 0.002;
    constexpr double kFinest = 1.0 / 128;
    const Segment chord{at(from), at(to)};
    const auto strays = [&](double share) { return distance(at(std::lerp(from, to, share)), chord) > kFlat; };
    if (to - from <= kFinest || !(strays(0.25) || strays(0.5) || strays(0.75)))
      return line.push_back(chord.to);
    flatten(from, (from + to) / 2, line);
    flatten((from + to) / 2, to, line);
  }
};

}  // namespace

bool Nurbs::is_valid() const {
  const auto is_positive = [](double weight) { return weight > 0; };
  return degree >= 1 && degree <= kMaxDegree && points.size() > degree &&
         (weights.empty() || weights.size() == points.size()) && std::ranges::all_of(weights, is_positive) &&
         (knots.empty() || (knots.size() == points.size() + degree + 1 && std::ranges::is_sorted(knots) &&
                            knots[degree] < knots[points.size()]));
}

std::vector<Point> Nurbs::flattened() const {
  const std::vector<double> all = knots.empty() ? even_knots(*this) : knots;
  std::vector<Point> line;
  for (std::size_t first = degree; first < points.size(); ++first) {
    if (all[first] == all[first + 1]) continue;
    const KnotSpan span{*this, all, first};
    if (line.empty()) line.push_back(span.at(0));
    span.flatten(0, 1, line);
  }
  return line;
}

}  // namespace fleetpact
