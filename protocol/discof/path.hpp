#pragma once

#include <algorithm>
#include <array>

#include "geometry/cell.hpp"
#include "protocol/wire.hpp"

namespace fleetpact::discof {

/// The largest β. Twenty steps of three bits fit one number on the wire.
inline constexpr int kMaxHorizon = 20;

/// Where a robot means to be now and after each of its next steps: the start of its individual plan.
class Path {
 public:
  Path() = default;
  /// Stays on `cell`.
  explicit Path(Cell cell) { cells_.fill(cell); }

  Cell operator[](int step) const { return cells_[static_cast<std::size_t>(step)]; }
  Cell now() const { return cells_[0]; }
  Cell next() const { return cells_[1]; }
  bool moves() const { return next() != now(); }

  bool visits(Cell cell, int horizon) const {
    const auto* const end = cells_.begin() + horizon + 1;
    return manhattan(now(), cell) <= horizon && std::find(cells_.begin(), end, cell) != end;
  }

  /// Goes to `cell` in that step, and stays there.
  void end_at(int step, Cell cell) { std::fill(cells_.begin() + step, cells_.end(), cell); }
  /// Drops the step that has been taken.
  void advance() { std::copy(cells_.begin() + 1, cells_.end(), cells_.begin()); }

  friend bool operator==(const Path&, const Path&) = default;

 private:
  std::array<Cell, kMaxHorizon + 1> cells_;
};

}  // namespace fleetpact::discof

/// [x, y, steps]. Each step takes three bits, the first the lowest: 0 to stay, or 1 + its direction.
template <>
struct fleetpact::wire::Codec<fleetpact::discof::Path> {
  static void write(Writer& out, const discof::Path& path);
  static void read(Reader& in, discof::Path& path);
};
