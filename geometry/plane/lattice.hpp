#pragma once

#include <memory>
#include <optional>

#include "geometry/plane/floor_plan.hpp"

namespace fleetpact {

/// A grid laid over a floor plan, for bodies up to some reach. Such a body fits at the centre of every
/// free cell, and on the straight way between two that are neighbours. Bodies in two cells never touch.
class Lattice {
 public:
  /// The pitch, in reaches. A little over two leaves room to pass at speed.
  static constexpr double kPitch = 2.2;

  /// `shift`, in cells, moves the lattice over the floor plan, which decides what doors it finds.
  /// Empty if it would have more than 16 million cells.
  static std::optional<Lattice> over(const FloorPlan& floor, double reach, Point shift = {});

  const std::shared_ptr<const Grid>& grid() const { return grid_; }
  double pitch() const { return pitch_; }
  /// From cells to metres, and back. Cell (x, y) has its centre at (x, y).
  Point in_metres(Point cells) const { return origin_ + turned(pitch_ * cells, x_axis_); }
  Point in_cells(Point metres) const { return turned(metres - origin_, {x_axis_.x, -x_axis_.y}) / pitch_; }
  Point centre(Cell cell) const { return in_metres(centre_of(cell)); }

 private:
  Lattice() = default;
  Grid cells_that_fit(const FloorPlan& floor, double reach, int width, int height) const;

  std::shared_ptr<const Grid> grid_;
  double pitch_ = 1;
  Point origin_;
  Point x_axis_{1, 0};
};

}  // namespace fleetpact
