#include "geometry/grid/distance_field.hpp"

namespace fleetpact {

DistanceField::DistanceField(const Grid& grid, Cell goal, const std::vector<Cell>& walls)
    : grid_(grid),
      goal_(goal),
      tiles_across_((grid.width() + kSide - 1) / kSide),
      tiles_(tiles_across_ * ((grid.height() + kSide - 1) / kSide)) {
  for (const Cell wall : walls) {
    if (grid.is_free(wall)) store(wall, kWall);
  }
  if (grid.is_free(goal) && peek(goal) == kUnknown) {
    store(goal, 1);
    frontier_.push_back(goal);
  }
}

void DistanceField::store(Cell cell, std::uint16_t value) const {
  std::atomic<Tile*>& entry = tiles_[tile_of(cell)];
  Tile* tile = entry.load(std::memory_order_relaxed);
  if (tile == nullptr) {
    tile = owned_.emplace_back(std::make_unique<Tile>()).get();
    entry.store(tile, std::memory_order_release);
  }
  (*tile)[slot_of(cell)].store(value, std::memory_order_relaxed);
}

void DistanceField::expand_frontier() const {
  ++depth_;
  const bool far = depth_ + 1 >= kFar;
  for (const Cell here : frontier_) {
    for (const Cell direction : kDirections) {
      const Cell next = here + direction;
      if (!grid_.is_free(next) || peek(next) != kUnknown) continue;
      store(next, far ? kFar : static_cast<std::uint16_t>(depth_ + 1));
      if (far) far_.emplace(next, depth_);
      next_frontier_.push_back(next);
    }
  }
  frontier_.swap(next_frontier_);
  next_frontier_.clear();
}

int DistanceField::search_until(Cell cell) const {
  if (!grid_.connected(cell, goal_)) return kUnreachable;
  const std::scoped_lock lock(searching_);
  while (peek(cell) == kUnknown && !frontier_.empty()) expand_frontier();
  const std::uint16_t known = peek(cell);
  if (known == kUnknown || known == kWall) return kUnreachable;
  return known == kFar ? far_.at(cell) : known - 1;
}

std::shared_ptr<const DistanceField> DistanceCache::to(Cell goal) const {
  const std::scoped_lock lock(mutex_);
  std::weak_ptr<const DistanceField>& entry = fields_[goal];
  std::shared_ptr<const DistanceField> field = entry.lock();
  if (!field) entry = field = std::make_shared<const DistanceField>(*grid_, goal);
  return field;
}

}  // namespace fleetpact
