#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "geometry/plane/vector.hpp"

namespace fleetpact::pact {

/// A polyline for a robot's centre. With the robot's disc swept along it, it is the paper's capsule.
using Polyline = std::vector<Point>;

double length_of(const Polyline& way);
/// `way` may not be empty, and `arc` is clamped to it.
Point point_at(const Polyline& way, double arc);
/// Its first `length` metres.
Polyline head_of(const Polyline& way, double length);
/// All but its first `length` metres. It keeps at least the last point.
Polyline beyond(const Polyline& way, double length);
double distance(Point p, const Polyline& way);
/// How far along it the first of the points that are nearest to `p` lies.
double arc_of(Point p, const Polyline& way);

/// Whether driving along `move` brings a robot nearer to `body`, and to less than `apart` from it. So
/// two robots that touch can still part.
bool runs_into(const Segment& move, Point body, double apart);
/// The first segment of `way` that does, by its place.
std::optional<std::size_t> runs_into(const Polyline& way, Point body, double apart);

/// Leaves out the points between two others wherever `may_cut(first, last)` allows it.
Polyline pulled_taut(const Polyline& way, const std::function<bool(std::size_t, std::size_t)>& may_cut);

}  // namespace fleetpact::pact
