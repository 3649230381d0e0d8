#include "geometry/grid/step_counter.hpp"

#include <utility>

#include "geometry/grid/distance_field.hpp"

namespace fleetpact {

int StepCounter::between(Cell from, Cell to) {
  if (!grid_.connected(from, to)) return kUnreachable;
  closed_in_.resize(grid_.area());
  ++search_;
  // A step leaves the estimate of the whole way as it is or adds 2, so two stacks do for a priority queue.
  std::vector<Cell> open{from};
  std::vector<Cell> longer;
  for (int estimate = manhattan(from, to);; estimate += 2, open.swap(longer)) {
    while (!open.empty()) {
      const Cell here = open.back();
      open.pop_back();
      if (here == to) return estimate;
      if (std::exchange(closed_in_[grid_.index(here)], search_) == search_) continue;
      for (const Cell next : grid_.neighbours(here)) {
        if (closed_in_[grid_.index(next)] == search_) continue;
        (manhattan(next, to) < manhattan(here, to) ? open : longer).push_back(next);
      }
    }
  }
}

}  // namespace fleetpact
