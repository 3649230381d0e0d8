#include "protocol/methods/discof/conventions.hpp"

#include <algorithm>

namespace fleetpact::discof {
namespace {

// For each cell entered the wrong way.
constexpr int kInTheOpen = kStep / 8;
constexpr int kInLane = kStep / 2;
constexpr int kInDoor = kStep * 3 / 2;

bool walled_in(const Grid& grid, Cell cell, Cell across) {
  return grid.is_free(cell) && !grid.is_free(cell + across) && !grid.is_free(cell - across);
}

}  // namespace

Conventions::Conventions(const Grid& grid) : tolls_(grid.area()), greatest_toll_(kInDoor) {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const Cell along = kDirections[axis];
    const Cell across = kDirections[1 - axis];
    // How many openings lie before each cell, across the axis. Parallel lanes alternate by that count,
    // as they may all be an even number of cells apart.
    std::vector<std::uint8_t> odd_opening(grid.area());
    for (std::size_t at = 0; at < grid.area(); ++at) {
      const Cell cell = grid.cell(at);
      const Cell before = cell - across;
      const bool opens = grid.is_free(cell) && !grid.is_free(before);
      odd_opening[at] = (grid.contains(before) ? odd_opening[grid.index(before)] : 0) ^ (opens ? 1 : 0);

      const bool narrow = walled_in(grid, cell, across);
      const bool lane =
          narrow && (walled_in(grid, cell + along, across) || walled_in(grid, cell - along, across));
      const bool odd = lane ? odd_opening[at] != 0 : (axis == 0 ? cell.y : cell.x) % 2 != 0;
      int toll = narrow ? kInDoor : kInTheOpen;
      if (lane) toll = kInLane;
      tolls_[at][odd ? axis + 2 : axis] = static_cast<std::uint16_t>(toll);
    }
  }
}

Conventions::Conventions(std::span<const ExpectedTraffic> traffic, float share)
    : tolls_(traffic.size()), head_starts_(traffic.size()) {
  constexpr float kBusy = 2;
  constexpr float kHeadStartByLoad = 40;
  constexpr float kLongestHeadStart = 1000;
  for (std::size_t at = 0; at < traffic.size(); ++at) {
    const float excess = std::max(0.0F, traffic[at].load - kBusy);
    const float weight = std::min(1.0F, share + (excess / 3));
    std::ranges::transform(traffic[at].delay, tolls_[at].begin(),
                           [&](float delay) { return static_cast<std::uint16_t>(weight * delay); });
    greatest_toll_ = std::max<int>(greatest_toll_, std::ranges::max(tolls_[at]));
    head_starts_[at] = static_cast<std::uint16_t>(std::min(kHeadStartByLoad * excess, kLongestHeadStart));
  }
}

bool is_bottleneck(const Grid& grid, Cell cell) {
  int sides = 0;
  for (std::size_t turn = 0; turn < kDirections.size(); ++turn) {
    const Cell side = kDirections[turn];
    const Cell next = kDirections[(turn + 1) % kDirections.size()];
    if (grid.is_free(cell + side) && !(grid.is_free(cell + side + next) && grid.is_free(cell + next)))
      ++sides;
  }
  return sides > 1;
}

}  // namespace fleetpact::discof
