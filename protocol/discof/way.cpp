#include "protocol/discof/way.hpp"

#include <algorithm>

namespace fleetpact::discof {

Way::Way(const Grid& grid, const Conventions* conventions, Cell goal, Cell robot, std::vector<Toll> tolls)
    : grid_(grid),
      conventions_(conventions),
      goal_(goal),
      robot_(robot),
      tolls_(std::move(tolls)),
      tiles_across_((grid.width() + kSide - 1) / kSide),
      tiles_(tiles_across_ * ((grid.height() + kSide - 1) / kSide)),
      least_(kStep * manhattan(goal, robot)) {
  for (const Toll& toll : tolls_) slot(toll.cell) = kTolled;
  if (toll_on(goal) < kUnreachable) reach(goal, 0);
}

int Way::price(Cell from, Cell to) const {
  const std::size_t direction = from.y == to.y ? (from.x < to.x ? 0 : 2) : (from.y < to.y ? 1 : 3);
  const int convention = conventions_ == nullptr ? 0 : conventions_->toll(grid_.index(to), direction);
  return kStep + convention + (tolls_.empty() ? 0 : toll_on(to));
}

std::uint32_t& Way::slot(Cell cell) const {
  std::unique_ptr<Tile>& tile = tiles_[tile_of(cell)];
  if (!tile) tile = std::make_unique<Tile>();
  return (*tile)[slot_of(cell)];
}

int Way::toll_on(Cell cell) const {
  if ((slot(cell) & kTolled) == 0) return 0;
  int price = 0;
  for (const Toll& toll : tolls_) price = toll.cell == cell ? std::max(price, toll.price) : price;
  return price;
}

void Way::reach(Cell cell, int price) const {
  std::uint32_t& known = slot(cell);
  if ((known & kReached) != 0 && static_cast<int>(known >> kFlagBits) <= price) return;
  if (price >= kUnreachable || ((known & kTolled) != 0 && toll_on(cell) == kUnreachable)) return;
  known = (static_cast<std::uint32_t>(price) << kFlagBits) | kReached | (known & kTolled);
  const auto bucket = static_cast<std::size_t>(price + (kStep * manhattan(cell, robot_)) - least_);
  if (bucket >= open_.size()) open_.resize(bucket + 1);
  open_[bucket].push_back(cell);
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
    for (; !open_.empty() && open_.front().empty(); ++least_) open_.pop_front();
    if (open_.empty()) return kUnreachable;
    const Cell next = open_.front().back();
    open_.front().pop_back();
    expand(next);
  }
  return static_cast<int>(known >> kFlagBits);
}

}  // namespace fleetpact::discof
