#include "protocol/motion/step_away.hpp"

#include <algorithm>
#include <numbers>

#include "protocol/motion/clearance.hpp"

namespace fleetpact {

Path step_away(const Shape& shape, const Pose& from, std::span<const Convex> others, const FloorPlan& floor,
               double sensor_error) {
  constexpr int kDirections = 24;
  const double margin = sensing_margin(sensor_error);
  double widest = margin > 0 ? gap(shape.at(from), others) : kInfinity;
  if (widest >= margin) return {{from}, shape.swing()};
  const double length = (2 * margin) - std::max(0.0, widest);
  Pose best = from;
  for (int turn = 0; turn < kDirections; ++turn) {
    const Pose to{from.position + (length * direction_of(2 * std::numbers::pi * turn / kDirections)),
                  from.heading};
    const double room = gap(shape.at(to), others);
    if (room <= widest || !floor.fits({shape, from, to}, 0)) continue;
    widest = room;
    best = to;
  }
  return best == from ? Path({from}, shape.swing()) : Path({from, best}, shape.swing());
}

}  // namespace fleetpact
