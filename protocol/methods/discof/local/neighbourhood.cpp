#include "protocol/methods/discof/local/neighbourhood.hpp"

#include <algorithm>

namespace fleetpact::discof::local {
namespace {

RobotId id_of(const Neighbourhood::Neighbour& neighbour) { return neighbour.intent.robot; }

/// Every robot with somewhere to go announces unasked, so one that has not is taken to rest on its goal.
Intent presumed_resting(const Sighting& body) {
  constexpr int kPresumedRest = 8;
  Intent intent = presumed_intent(body.robot, body.cell);
  intent.goal = body.cell;
  intent.rested = kPresumedRest;
  return intent;
}

std::optional<SilenceDetector::Sign> sign_of(const Neighbourhood::Neighbour& before, bool moved) {
  if (moved) return SilenceDetector::Sign::alive;
  if (before.serial > 0)
    return before.intent.ballot.priority == kImmovable ? SilenceDetector::Sign::stalled
                                                       : SilenceDetector::Sign::alive;
  return before.asked ? std::optional(SilenceDetector::Sign::none) : std::nullopt;
}

}  // namespace

void Neighbourhood::open(std::span<const Sighting> bodies) {
  std::swap(neighbours_, former_);
  std::swap(view_, former_view_);
  neighbours_.clear();
  view_.clear();
  responses_.clear();
  auto before = former_.begin();
  for (const Sighting& body : bodies) {
    while (before != former_.end() && id_of(*before) < body.robot) ++before;
    const bool seen_before = before != former_.end() && id_of(*before) == body.robot;
    neighbours_.push_back(seen_before ? carry_over(*before, body.cell) : Neighbour{presumed_resting(body)});
  }
  for (const Neighbour& neighbour : neighbours_) view_.push_back(&neighbour.intent);
}

Neighbourhood::Neighbour Neighbourhood::carry_over(const Neighbour& before, Cell cell) {
  const RobotId robot = id_of(before);
  const bool moved = before.intent.path.now() != cell;
  Neighbour now{.intent = presumed_intent(robot, cell),
                .silence = before.silence,
                .known = before.known && !moved,
                .moved = moved};
  now.intent.goal = before.intent.goal;
  now.intent.live_locked = before.intent.live_locked;
  if (now.intent.goal == cell)
    now.intent.rested = moved ? 1 : std::min(before.intent.rested + 1, kLongestRest);
  if (const std::optional<SilenceDetector::Sign> sign = sign_of(before, moved)) {
    now.silence.note(*sign);
    responses_.add(robot, *sign, now.silence);
  }
  if (now.silence.doubtful()) now.intent.ballot.priority = kImmovable;
  return now;
}

const Intent* Neighbourhood::receive(RobotId from, const Announcement& announcement) {
  const auto sender = std::ranges::lower_bound(neighbours_, from, {}, id_of);
  const Intent& intent = announcement.intent;
  if (sender == neighbours_.end() || id_of(*sender) != from || intent.robot != from) return nullptr;
  if (announcement.serial <= sender->serial || intent.path.now() != sender->intent.path.now()) return nullptr;
  sender->serial = announcement.serial;
  sender->known = true;
  if (sender->intent == intent) return nullptr;
  sender->intent = intent;
  return &sender->intent;
}

std::vector<RelayedPath> Neighbourhood::relayed(Cell here, int range) const {
  std::vector<RelayedPath> relayed;
  for (const Neighbour& before : former_) {
    const Intent& intent = before.intent;
    const Cell there = intent.path.next();
    const bool under_way = intent.goal && intent.goal != there && intent.ballot.priority < kCoupled;
    if (before.serial == 0 || !under_way || manhattan(here, there) < range - 1) continue;
    const Neighbour* now = find(intent.robot);
    if (now == nullptr || now->intent.path.now() != there) continue;
    relayed.push_back({intent.robot, intent.path});
    relayed.back().path.advance();
  }
  return relayed;
}

const Neighbourhood::Neighbour* Neighbourhood::find(RobotId robot) const {
  const auto found = std::ranges::lower_bound(neighbours_, robot, {}, id_of);
  return found != neighbours_.end() && id_of(*found) == robot ? &*found : nullptr;
}

}  // namespace fleetpact::discof::local
