#include "protocol/jobs/approach.hpp"

#include <algorithm>

namespace fleetpact::jobs {

Approach::Approach(const FloorGrid* floor, Point place) : floor_(floor), place_(place) {
  if (const std::optional<Cell> cell = floor != nullptr ? floor->cell_near(place) : std::nullopt)
    field_ = std::make_unique<const DistanceField>(floor->grid(), *cell);
}

std::optional<double> Approach::way(Point from) const {
  if (on_lanes_) return on_lanes_->from(from);
  const double straight = distance(from, place_);
  const std::optional<Cell> cell = field_ ? floor_->cell_near(from) : std::nullopt;
  if (!cell) return straight;
  if (!floor_->grid().connected(*cell, field_->goal())) return std::nullopt;
  return std::max(straight, floor_->pitch() * (*field_)(*cell));
}

}  // namespace fleetpact::jobs
