#include "protocol/methods/discof/cost_to_go.hpp"

#include <algorithm>

namespace fleetpact::discof {

CostToGo::CostToGo(const Grid& grid, const Conventions* conventions, Cell goal, Cell robot,
                   std::span<const Toll> tolls)
    : grid_(grid), conventions_(conventions), goal_(goal) {
  raise(tolls, robot);
}

int CostToGo::toll_on(Cell free_cell) const {
  return has_toll(free_cell) ? std::ranges::lower_bound(tolls_, free_cell, {}, &Toll::cell)->price : 0;
}

void CostToGo::raise(std::span<const Toll> tolls, Cell robot) {
  int void_from = kUnreachable;
  for (const Toll& toll : tolls) {
    auto known = std::ranges::lower_bound(tolls_, toll.cell, {}, &Toll::cell);
    if (known == tolls_.end() || known->cell != toll.cell) known = tolls_.insert(known, toll);
    known->price = std::max(known->price, toll.price);
    std::uint32_t& slot = slots_.at(toll.cell);
    slot |= kTolled;
    if ((slot & kReached) != 0) void_from = std::min(void_from, price_in(slot));
  }

  robot_ = robot;
  const int dearest_step = kStep + (conventions_ == nullptr ? 0 : conventions_->greatest_toll());
  open_.clear();
  slots_.revise([&](Cell cell, std::uint32_t slot) {
    const int price = price_in(slot);
    if ((slot & kReached) == 0 || price >= void_from) return slot & kTolled;
    const bool borders_void = price + dearest_step >= void_from || (slot & kTolled) != 0;
    if ((slot & kClosed) != 0 && !borders_void) return slot;
    open(cell, price);
    return slot & ~kClosed;
  });
  reach(goal_, 0);
}

inline void CostToGo::open(Cell cell, int price) const {
  open_.push(price + (kStep * manhattan(cell, robot_)), cell);
}

inline void CostToGo::reach(Cell cell, int price) const {
  std::uint32_t& known = slots_.at(cell);
  if ((known & kReached) != 0 && price_in(known) <= price) return;
  if (price >= kUnreachable || ((known & kTolled) != 0 && toll_on(cell) == kUnreachable)) return;
  known = (static_cast<std::uint32_t>(price) << kFlagBits) | kReached | (known & kTolled);
  open(cell, price);
}

void CostToGo::expand(Cell cell) const {
  std::uint32_t& known = slots_.at(cell);
  if ((known & kClosed) != 0) return;
  known |= kClosed;
  const int beyond = price_in(known) + kStep + ((known & kTolled) != 0 ? toll_on(cell) : 0);
  const std::size_t index = grid_.index(cell);
  for (std::size_t direction = 0; direction < kDirections.size(); ++direction) {
    const Cell before = cell - kDirections[direction];
    if (grid_.is_free(before))
      reach(before, beyond + (conventions_ == nullptr ? 0 : conventions_->toll(index, direction)));
  }
}

int CostToGo::search_until(Cell cell) const {
  if (!grid_.connected(cell, goal_) || toll_on(cell) == kUnreachable) return kUnreachable;
  const std::uint32_t& known = slots_.at(cell);
  while ((known & kClosed) == 0) {
    if (open_.empty()) return kUnreachable;
    expand(open_.pop());
  }
  return price_in(known);
}

}  // namespace fleetpact::discof
