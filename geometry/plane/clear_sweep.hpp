#pragma once

#include "geometry/plane/shape.hpp"

namespace fleetpact {

/// Whether `is_clear` holds for convex sets that together cover a step. A turn is halved until its cover
/// is clear, or too large by no more than 1% of swing().
template <class IsClear>
bool sweeps_clear(const Step& step, const IsClear& is_clear) {
  const auto covers_clear = [&](const Pose& from, const Pose& to) {
    for (std::size_t piece = 0; piece < step.shape.pieces(); ++piece) {
      if (!is_clear(step.shape.swept_piece(piece, from, to))) return false;
    }
    return true;
  };
  if (covers_clear(step.from, step.to)) return true;
  constexpr double kFinestTurn = 0.02;
  if (step.swing() <= kFinestTurn * step.shape.swing()) return false;
  const Pose middle = between(step.from, step.to, 0.5);
  return covers_clear(middle, middle) && sweeps_clear({step.shape, step.from, middle}, is_clear) &&
         sweeps_clear({step.shape, middle, step.to}, is_clear);
}

}  // namespace fleetpact
