#include "protocol/discof/way.hpp"

#include <algorithm>

namespace fleetpact::discof {
namespace {

/// By how much one step can raise an estimate: its price, and as much again for leading away.
int greatest_rise(const std::vector<Toll>& tolls) {
  int dearest = 0;
  for (const Toll& toll : tolls)
    dearest = toll.price < kUnreachable ? std::max(dearest, toll.price) : dearest;
  return (2 * kStep) + Conventions::kGreatestToll + dearest;
}

}  // namespace

Way::Way(const Grid& grid, const Conventions* conventions, Cell goal, Cell robot, std::vector<Toll> tolls)
    : grid_(grid),
      conventions_(conventions),
      goal_(goal),
      robot_(robot),
      tolls_(std::move(tolls)),
      tiles_across_((grid.width() + kSide - 1) / kSide),
      tiles_(tiles_across_ * ((grid.height() + kSide - 1) / kSide)),
      open_(kStep * manhattan(goal, robot), greatest_rise(tolls_)) {
  for (const Toll& toll : tolls_) slot(toll.cell) = kTolled;
  if (toll_on(goal) < kUnreachable) reach(goal, 0);
}

int Way::price(Cell from, Cell to) const {
  const std::size_t direction = from.y == to.y ? (from.x < to.x ? 0 : 2) : (from.y < to.y ? 1 : 3);
  const int convention = conventions_ == nullptr ? 0 : conventions_->toll(grid_.index(to), direction);
  return kStep + convention + (tolls_.empty() ? 0 : toll_on(to));
}

int Way::toll_on(Cell cell) const {
  if ((slot(cell) & kTolled) == 0) return 0;
  int price = 0;
  for (const Toll& toll : tolls_) price = toll.cell == cell ? std::max(price, toll.price) : price;
  return price;
}

inline void Way::reach(Cell cell, int price) const {
  std::uint32_t& known = slot(cell);
  if ((known & kReached) != 0 && static_cast<int>(known >> kFlagBits) <= price) return;
  if (price >= kUnreachable || ((known & kTolled) != 0 && toll_on(cell) == kUnreachable)) return;
  known = (static_cast<std::uint32_t>(price) << kFlagBits) | kReached | (known & kTolled);
  open_.push(price + (kStep * manhattan(cell, robot_)), cell);
}

void Way::expand(Cell cell) const {
  std::uint32_t& known = slot(cell);
  if ((known & kClosed) != 0) return;
  known |= kClosed;
  const int beyond =
      static_cast<int>(known >> kFlagBits) + kStep + ((known & kTolled) != 0 ? toll_on(cell) : 0);
  const std::size_t index = grid_.index(cell);
  for (std::size_t direction = 0; direction < kDirections.size(); ++direction) {
    const Cell before = cell - kDirections[direction];
    if (grid_.is_free(before))
      reach(before, beyond + (conventions_ == nullptr ? 0 : conventions_->toll(index, direction)));
  }
}

int Way::search_until(Cell cell) const {
  if (!grid_.connected(cell, goal_) || toll_on(cell) == kUnreachable) return kUnreachable;
  const std::uint32_t& known = slot(cell);
  while ((known & kClosed) == 0) {
    if (open_.empty()) return kUnreachable;
    expand(open_.pop());
  }
  return static_cast<int>(known >> kFlagBits);
}

}  // namespace fleetpact::discof
