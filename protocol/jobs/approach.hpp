#pragma once

#include <memory>
#include <optional>

#include "geometry/grid/distance_field.hpp"
#include "protocol/jobs/floor_grid.hpp"

namespace fleetpact::jobs {

/// The floor round one place, which tells how far the place is.
class Approach {
 public:
  /// `floor` must outlive it. Without one, all ways are straight and open.
  Approach(const FloorGrid* floor, Point place);

  Point place() const { return place_; }
  /// Round the walls, in steps or metres. Empty if walls cut it off. In the plane it is an estimate, which
  /// takes some gaps for wide enough that are not.
  std::optional<double> way(Point from) const;

 private:
  const FloorGrid* floor_;
  Point place_;
  std::unique_ptr<const DistanceField> field_;  ///< Null if the place has no cell.
};

}  // namespace fleetpact::jobs
