#include "protocol/methods/cocktail/lap.hpp"

#include <utility>

namespace fleetpact::cocktail {

std::optional<Loop> Lap::walk_to(Point here, Point target, bool is_certain) {
  const Segment step{std::exchange(last_, here), here};
  if (!is_certain) ++odometer_.doubts;
  nearest_to_target_ = std::min(nearest_to_target_, distance(target, step));
  if (step.from == here) return std::nullopt;
  odometer_.length += distance(step.from, here);
  odometer_.area += cross(step.from, here);
  odometer_.winding += turn_between(heading_of(step.from - target), heading_of(here - target));

  for (const auto& [place, direction, reading] : marks_) {
    const double length = odometer_.length - reading.length;
    const bool passes = dot(step.from - place, direction) < 0 && dot(here - place, direction) >= 0;
    if (!passes || length < 4 * tolerance_ || distance(place, step) > tolerance_) continue;
    const double area = odometer_.area - reading.area + cross(here, place);
    // A robot that turns left has the boundary on its right, and so goes clockwise round an island.
    const bool is_island = (area < 0) == (side_ == Side::left);
    const bool holds_target = std::abs(odometer_.winding - reading.winding) > std::numbers::pi;
    return Loop{length, is_island == holds_target, odometer_.doubts == reading.doubts};
  }
  if (odometer_.length >= next_mark_) {
    marks_.push_back({here, unit(here - step.from), odometer_});
    next_mark_ = 2 * odometer_.length;
  }
  return std::nullopt;
}

}  // namespace fleetpact::cocktail
