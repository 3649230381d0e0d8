#pragma once

#include <memory>
#include <optional>

#include "geometry/map.hpp"
#include "geometry/plane/lattice.hpp"

namespace fleetpact::jobs {

/// Any map as cells: its own, or those of a lattice laid over it.
class FloorGrid {
 public:
  /// In the plane, a body of that reach fits on each free cell. Empty if that takes too many cells.
  static std::optional<FloorGrid> of(const Map& map, double reach);

  const Grid& grid() const { return *grid_; }
  double pitch() const { return lattice_ ? lattice_->pitch() : 1; }
  Point centre(Cell cell) const { return lattice_ ? lattice_->centre(cell) : centre_of(cell); }
  /// The nearest free cell, if there is one within a few.
  std::optional<Cell> cell_near(Point place) const;

 private:
  std::shared_ptr<const Grid> grid_;
  std::optional<Lattice> lattice_;
};

}  // namespace fleetpact::jobs
