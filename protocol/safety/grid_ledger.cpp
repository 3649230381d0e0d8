#include "protocol/safety/grid_ledger.hpp"

#include <cassert>

namespace fleetpact {

std::vector<GridLedger::Grant> GridLedger::open(std::span<const Wish> wishes, std::int64_t longest_chain) {
  followers_.clear();
  promised_.clear();
  std::unordered_set<Cell> taken;
  std::vector<Sighting> leaders;
  for (const Wish& wish : wishes) {
    if (!wish.is_undisputed || !taken.insert(wish.target).second) continue;
    const Sighting* occupant = occupant_of(wish.target, wish.bodies);
    assert(occupant == nullptr || occupant->robot != wish.robot);
    if (occupant == nullptr) {
      leaders.push_back({wish.robot, wish.target});
    } else if (lockstep_) {
      followers_.emplace(occupant->robot, Sighting{wish.robot, wish.target});
    }
  }
  std::vector<Grant> grants;
  for (const Sighting& leader : leaders) {
    std::int64_t length = 0;
    for (std::optional<Grant> next = grant(leader); next && promised_.insert(next->robot).second;) {
      if (++length >= longest_chain) followers_.erase(next->robot);
      next = confirmed(next->robot);
    }
    grants.push_back(grant(leader));
  }
  return grants;
}

std::optional<GridLedger::Grant> GridLedger::confirmed(RobotId robot) const {
  const auto follower = followers_.find(robot);
  if (follower == followers_.end() || !promised(robot)) return std::nullopt;
  assert(lockstep_);
  return grant(follower->second);
}

}  // namespace fleetpact
