#include "protocol/methods/precedence/orders/rehearsal.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace fleetpact::precedence {

Rehearsal::Rehearsal(const Ordering& ordering) : reach(ordering.places()), stopped_by(reach.size()) {
  play_on(ordering);
}

void Rehearsal::play_on(const Ordering& ordering) {
  std::vector<std::size_t> due(reach.size());
  std::iota(due.rbegin(), due.rend(), 0);
  std::vector<std::vector<std::size_t>> waiting(reach.size());
  while (!due.empty()) {
    const std::size_t robot = due.back();
    due.pop_back();
    const Traveller& traveller = ordering.view().robots[robot];
    const Stretch last = traveller.envelope().last();
    const std::optional<Block> block =
        reach[robot] >= last ? std::nullopt : ordering.first_block(robot, reach, last + 1);
    stopped_by[robot] = block ? std::optional(block->end) : std::nullopt;
    if (block) waiting[ordering.robot_at(block->end.opposite())].push_back(robot);
    const Stretch next =
        block ? std::max(block->stretch, reach[robot] + 1) - 1 : last + (traveller.claims_goal() ? 1 : 0);
    if (std::exchange(reach[robot], next) == next) continue;
    // At the far end, so that a queue moves up in long strides.
    due.insert(due.begin(), waiting[robot].begin(), waiting[robot].end());
    waiting[robot].clear();
  }
}

std::size_t Rehearsal::stopped() const {
  return std::ranges::count_if(stopped_by, [](const std::optional<End>& end) { return end.has_value(); });
}

}  // namespace fleetpact::precedence
