// How a grid is laid over the plane and over time, for one fleet.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "geometry/plane/lattice.hpp"
#include "protocol/core/method.hpp"
#include "protocol/safety/plane_guard.hpp"

namespace fleetpact::lattice {

struct Layout {
  Lattice lattice;
  double reach = 0;             ///< Of the largest body, with the error of the sensors.
  std::int64_t step_ticks = 0;  ///< The slowest body moves a cell in so many ticks, and at least 2.
  int range = 0;                ///< λ, such that the radio reaches every body within so many steps.
  std::uint32_t robots = 0;
  double error = 0;  ///< How far, in metres, another body may be sensed from where it is meant to be.

  /// A lattice step begins at every step_ticks-th tick. Only then do the grid's minds think and speak.
  bool begins_step(Tick tick) const { return tick.value % step_ticks == 0; }
  Tick step_at(Tick tick) const { return {tick.value / step_ticks}; }
  Tick first_step_from(Tick tick) const { return step_at(tick + (step_ticks - 1)); }

  /// The free cell whose centre is nearest to `place`, if one is within two cells.
  std::optional<Cell> cell_of(Point place) const;
  /// The same, or else the cell that it is in.
  Cell nearest_cell(Point place) const { return cell_of(place).value_or(cell_at(lattice.in_cells(place))); }
  /// As cell_of, if `body` can drive straight from there to `place`.
  std::optional<Cell> dock_cell_of(Point place, const Body& body, const FloorPlan& floor) const;
  bool is_centred(Point place) const;
  /// The cells that a body at `place` is in the way of: one at a centre, two on an edge, and otherwise four.
  FewCells cells_under(Point place, double within = 0) const;
};

/// The radio has to reach two cells, and one more for a body that is between cells.
SafeRange range_needed(std::span<const Mission> fleet, double tick_seconds, double sensor_error = 0);

/// Of several shifts of the lattice, takes the one that serves the fleet's starts and goals best.
/// Throws BadInput if none gives each of them a cell.
Layout lay_out(const Setting& setting, std::span<const Mission> fleet);

}  // namespace fleetpact::lattice
