#include "protocol/methods/discof/local/two_hop_intents.hpp"

#include <algorithm>
#include <bit>

namespace fleetpact::discof::local {

void TwoHopIntents::open(View sensed) {
  sensed_ = sensed;
  count_known_ = 0;
  far_.clear();
  view_.clear();
}

bool TwoHopIntents::learn_of(RobotId robot) {
  if (2 * count_known_ >= known_.size()) return false;
  const std::size_t mask = known_.size() - 1;
  std::size_t at = (index_of(robot) * 0x9E3779B1U >> 16U) & mask;
  for (; known_[at] != robot; at = (at + 1) & mask) {
    if (known_[at] != kArbiter) continue;
    known_[at] = robot;
    ++count_known_;
    return true;
  }
  return false;
}

std::span<const Intent> TwoHopIntents::receive(std::span<const RelayedPath> relayed, const Intent& mine,
                                               int horizon) {
  if (count_known_ == 0) {
    known_.assign(std::bit_ceil(std::max<std::size_t>(64, 16 * sensed_.size())), kArbiter);
    learn_of(mine.robot);
    for (const Intent* other : sensed_) learn_of(other->robot);
  }
  const std::size_t before = far_.size();
  for (const auto& [robot, path, is_passing] : relayed) {
    if (!learn_of(robot) || manhattan(path.now(), mine.path.now()) > 2 * horizon) continue;
    far_.push_back({.robot = robot,
                    .path = path,
                    .lean = path.next(),
                    .ballot = {kAtRest + 1, robot},
                    .is_passing = is_passing});
    if (is_passing) far_.back().goal = path[horizon];
  }
  return std::span(far_).subspan(before);
}

View TwoHopIntents::view() {
  if (far_.empty()) return sensed_;
  if (view_.size() != sensed_.size() + far_.size()) {
    view_.assign(sensed_.begin(), sensed_.end());
    for (const Intent& other : far_) view_.push_back(&other);
  }
  return view_;
}

}  // namespace fleetpact::discof::local
