#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "geometry/grid/distance_field.hpp"
#include "protocol/jobs/floor_grid.hpp"
#include "protocol/jobs/lane_ways.hpp"

namespace fleetpact::jobs {

/// The floor round one place, which tells how far the place is.
class Approach {
 public:
  /// `floor` must outlive it. Without one, all ways are straight and open.
  Approach(const FloorGrid* floor, Point place);
  Approach(std::unique_ptr<const LaneWay> on_lanes, Point place)
      : place_(place), on_lanes_(std::move(on_lanes)) {}

  Point place() const { return place_; }
  /// Round the walls or along the lanes, in steps or metres. Empty if walls cut it off. In the plane it is an
  /// estimate, which takes some gaps for wide enough that are not.
  std::optional<double> way(Point from) const;

 private:
  const FloorGrid* floor_ = nullptr;
  Point place_;
  std::unique_ptr<const DistanceField> field_;  ///< Null if the place has no cell.
  std::unique_ptr<const LaneWay> on_lanes_;
};

}  // namespace fleetpact::jobs
