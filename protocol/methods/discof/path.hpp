#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <cstring>

#include "geometry/grid/cell.hpp"
#include "protocol/core/wire.hpp"

namespace fleetpact::discof {

/// The largest β. Twenty steps of three bits fit one number on the wire.
inline constexpr int kMaxHorizon = 20;

/// Where a robot means to be now and after each of its next steps: the start of its individual plan.
/// Every robot holds one for each of its neighbours, so it is kept small.
class Path {
 public:
  Path() = default;
  /// Stays on `cell`.
  explicit Path(Cell cell) : now_(cell) {}

  Cell operator[](int step) const {
    const Offset offset = offsets_[static_cast<std::size_t>(step)];
    return now_ + Cell{offset.x, offset.y};
  }
  Cell now() const { return now_; }
  Cell next() const { return (*this)[1]; }
  bool moves() const { return offsets_[1] != Offset{}; }

  bool visits(Cell cell, int horizon) const {
    const auto* const end = offsets_.begin() + horizon + 1;
    return manhattan(now_, cell) <= horizon && std::find(offsets_.begin(), end, offset_of(cell)) != end;
  }

  /// Goes to `cell` in that step, and stays there. It must be near enough.
  void end_at(int step, Cell cell) {
    assert(manhattan(now_, cell) <= step);
    std::fill(offsets_.begin() + step, offsets_.end(), offset_of(cell));
  }
  /// Drops the step that has been taken.
  void advance() {
    const Path before = *this;
    now_ = before.next();
    for (int step = 0; step <= kMaxHorizon; ++step)
      offsets_[static_cast<std::size_t>(step)] = offset_of(before[std::min(step + 1, kMaxHorizon)]);
  }

  friend bool operator==(const Path& a, const Path& b) {
    return a.now_ == b.now_ && std::memcmp(a.offsets_.data(), b.offsets_.data(), sizeof a.offsets_) == 0;
  }

 private:
  struct Offset {
    std::int8_t x = 0;
    std::int8_t y = 0;

    friend bool operator==(Offset, Offset) = default;
  };

  Offset offset_of(Cell cell) const {
    return {static_cast<std::int8_t>(cell.x - now_.x), static_cast<std::int8_t>(cell.y - now_.y)};
  }

  Cell now_;
  std::array<Offset, kMaxHorizon + 1> offsets_{};
};

}  // namespace fleetpact::discof

/// [x, y, steps]. Each step takes three bits, the first the lowest: 0 to stay, or 1 + its direction.
template <>
struct fleetpact::wire::Codec<fleetpact::discof::Path> {
  static void write(Writer& out, const discof::Path& path);
  static void read(Reader& in, discof::Path& path);
};
