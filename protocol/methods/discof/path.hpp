#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <cstring>
#include <numeric>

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
  explicit Path(Cell cell) : now_(cell) { codes_.fill(code_of(cell)); }

  Cell operator[](int step) const {
    const unsigned code = codes_[static_cast<std::size_t>(step)];
    return now_ + Cell{static_cast<std::int8_t>(code - static_cast<unsigned>(now_.x)),
                       static_cast<std::int8_t>((code >> 8U) - static_cast<unsigned>(now_.y))};
  }
  Cell now() const { return now_; }
  Cell next() const { return (*this)[1]; }
  bool moves() const { return codes_[1] != codes_[0]; }

  bool visits(Cell cell, int horizon) const {
    const auto* const end = codes_.begin() + horizon + 1;
    return manhattan(now_, cell) <= horizon && std::find(codes_.begin(), end, code_of(cell)) != end;
  }
  /// The first step that ends in the same cell as that of `other`, or swaps cells with it. Greater than
  /// kMaxHorizon if there is none.
  int first_meeting(const Path& other) const {
    if (manhattan(now_, other.now_) > 2 * kMaxHorizon) return kSteps;
    // Without branches, so that the compiler compares eight steps at once.
    std::int16_t first = kSteps;
    for (std::size_t at = 0; at < kSteps; ++at) {
      const auto shared = static_cast<std::uint16_t>(codes_[at + 1] ^ other.codes_[at + 1]);
      const auto swapped = static_cast<std::uint16_t>((codes_[at + 1] ^ other.codes_[at]) |
                                                      (codes_[at] ^ other.codes_[at + 1]));
      const int apart = static_cast<int>(shared != 0) & static_cast<int>(swapped != 0);
      first = std::min(first, static_cast<std::int16_t>(kNumbers[at] + (apart * kSteps)));
    }
    return first;
  }

  /// Goes to `cell` in that step, and stays there. It must be near enough.
  void end_at(int step, Cell cell) {
    assert(manhattan(now_, cell) <= step);
    std::fill(codes_.begin() + step, codes_.end(), code_of(cell));
  }
  /// Drops the step that has been taken.
  void advance() {
    now_ = next();
    std::copy(codes_.begin() + 1, codes_.end(), codes_.begin());
  }

  friend bool operator==(const Path& a, const Path& b) {
    return a.now_ == b.now_ && std::memcmp(a.codes_.data(), b.codes_.data(), sizeof a.codes_) == 0;
  }

 private:
  static constexpr std::int16_t kSteps = 24;
  static constexpr std::array<std::int16_t, kSteps> kNumbers = [] {
    std::array<std::int16_t, kSteps> numbers{};
    std::iota(numbers.begin(), numbers.end(), 1);
    return numbers;
  }();
  static_assert(kSteps > kMaxHorizon);

  /// The low bytes of its coordinates, which tell it from every other cell within reach.
  static std::uint16_t code_of(Cell cell) {
    return static_cast<std::uint16_t>((static_cast<unsigned>(cell.x) & 0xFFU) |
                                      (static_cast<unsigned>(cell.y) << 8U));
  }

  Cell now_;
  std::array<std::uint16_t, kSteps + 1> codes_{};
};

}  // namespace fleetpact::discof

/// [x, y, steps]. Each step takes three bits, the first the lowest: 0 to stay, or 1 + its direction.
template <>
struct fleetpact::wire::Codec<fleetpact::discof::Path> {
  static void write(Writer& out, const discof::Path& path);
  static void read(Reader& in, discof::Path& path);
};
