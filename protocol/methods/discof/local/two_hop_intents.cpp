#include "protocol/methods/discof/local/two_hop_intents.hpp"

#include <algorithm>

#include "protocol/methods/discof/closure.hpp"

namespace fleetpact::discof::local {

void TwoHopIntents::open(View sensed) {
  sensed_ = sensed;
  known_.clear();
  far_.clear();
}

bool TwoHopIntents::receive(std::span<const RelayedPath> relayed, const Intent& mine, int horizon) {
  if (known_.empty()) {
    for (const Intent* other : sensed_) known_.push_back(other->robot);
  }
  const std::size_t before = far_.size();
  bool conflicts = false;
  for (const auto& [robot, path] : relayed) {
    const auto place = std::ranges::lower_bound(known_, robot);
    if (robot == mine.robot || (place != known_.end() && *place == robot)) continue;
    known_.insert(place, robot);
    if (manhattan(path.now(), mine.path.now()) > 2 * horizon) continue;
    far_.push_back({.robot = robot, .path = path, .lean = path.next(), .ballot = {kAtRest + 1, robot}});
    conflicts = conflicts || predictable_conflict(mine.path, path, horizon);
  }
  if (far_.size() == before) return false;
  view_.assign(sensed_.begin(), sensed_.end());
  for (const Intent& other : far_) view_.push_back(&other);
  return conflicts;
}

}  // namespace fleetpact::discof::local
