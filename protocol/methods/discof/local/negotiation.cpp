#include "protocol/methods/discof/local/negotiation.hpp"

#include <algorithm>

#include "protocol/methods/discof/closure.hpp"

namespace fleetpact::discof::local {
namespace {

constexpr int kMostRevisions = 6;

bool is_plausible(const Intent& intent, const Grid& grid) {
  const auto is_count = [](int count) { return count >= 0 && count <= kLongestRest; };
  return (!intent.goal || grid.is_free(*intent.goal)) && is_count(intent.rested) && is_count(intent.depth);
}

}  // namespace

void Negotiation::open() {
  const Intent& mine = state_.subject().intent;
  told_ = presumed_intent(mine.robot, mine.path.now());
  two_hop_.open(neighbours_.view());
  serial_ = 0;
  spoke_.reset();
  owes_answer_ = !state_.content() || mine.ballot.priority == kCoupled;
  window_stale_ = true;
  turn_.reset();
  revisions_ = 0;
}

void Negotiation::receive(Round round, RobotId from, const Announcement& announcement) {
  const Intent& mine = state_.subject().intent;
  // A question that crossed this robot's last announcement in the air is answered already.
  if (spoke_ != round - 1 && std::ranges::count(announcement.awaiting, mine.robot) > 0) owes_answer_ = true;
  if (!is_plausible(announcement.intent, rules_.grid())) return;
  const Intent* changed = neighbours_.receive(from, announcement);
  if (changed == nullptr || window_stale_ || round >= schedule_.settle) return;
  window_stale_ = predictable_conflict(mine.path, changed->path, rules_.horizon).has_value();
}

void Negotiation::receive(std::span<const RelayedPath> relayed) {
  if (state_.content()) return;
  window_stale_ = two_hop_.receive(relayed, state_.subject().intent, rules_.horizon) || window_stale_;
}

void Negotiation::speak(Round round, bool curious, Effects& effects) {
  if (round < schedule_.settle) {
    if (round > Round{0}) revise_window(round, effects);
    if (crowded()) effects.wake_by(schedule_.settle);
  } else {
    // With too few rounds for turns, robots revise all at once.
    if (schedule_.settle <= Round{1} && std::exchange(window_stale_, false)) {
      decide(rules_, state_.subject(), two_hop_.view(), Phase::window);
    }
    decide(rules_, state_.subject(), neighbours_.view(), Phase::first_step);
  }

  std::vector<RobotId> awaiting;
  bool insist = false;
  for (const Neighbourhood::Neighbour& neighbour : neighbours_.all()) {
    if (!must_hear_from(neighbour, round, curious)) continue;
    awaiting.push_back(neighbour.intent.robot);
    insist = insist || !neighbour.silence.silent() || !spoke_;
  }
  if (owes_answer_ || worth_telling() || (insist && (!spoke_ || round >= *spoke_ + kRoundTrip))) {
    announce(round, std::move(awaiting), effects);
  }
  if (insist && spoke_ && *spoke_ + kRoundTrip < schedule_.freeze) effects.wake_by(*spoke_ + kRoundTrip);
  if (round == Round{0} && schedule_.settle > Round{1} && !state_.content()) effects.wake_by(Round{1});
}

void Negotiation::answer(Round round, Effects& effects) {
  if (owes_answer_) announce(round, {}, effects);
}

/// Robots that conflict take turns, or each would dodge where the other has just been.
void Negotiation::revise_window(Round round, Effects& effects) {
  if (!window_stale_ || revisions_ >= kMostRevisions) return;
  if (!worth_revising(rules_, state_.subject(), two_hop_.view())) {
    window_stale_ = false;
    turn_.reset();
    return;
  }
  if (!turn_) turn_ = std::min(round + (spoke_ == round - 1 ? rivals_ahead() : 0), schedule_.settle - 1);
  if (round < *turn_) return effects.wake_by(*turn_);
  decide(rules_, state_.subject(), two_hop_.view(), Phase::window);
  ++revisions_;
  window_stale_ = false;
  turn_.reset();
}

int Negotiation::rivals_ahead() const {
  const Intent& mine = state_.subject().intent;
  return static_cast<int>(std::ranges::count_if(neighbours_.view(), [&](const Intent* other) {
    return other->ballot.priority != kAtRest && other->ballot.priority < kCoupled &&
           other->ballot < mine.ballot && predictable_conflict(mine.path, other->path, rules_.horizon);
  }));
}

/// Whether the first step may need settling.
bool Negotiation::crowded() const {
  const Path& path = state_.subject().intent.path;
  return std::ranges::any_of(neighbours_.view(), [&](const Intent* other) {
    if (conflict_at(path, other->path, 1) || other->leads) return true;
    return !state_.content() && manhattan(other->path.now(), path.now()) == 1;
  });
}

/// A new ballot alone matters only to a robot that holds or wants the same cell.
bool Negotiation::worth_telling() const {
  const Intent& mine = state_.subject().intent;
  if (mine.path != told_.path || mine.leads != told_.leads || mine.follows != told_.follows) return true;
  if (mine.ballot == told_.ballot && mine.depth == told_.depth) return false;
  return std::ranges::any_of(neighbours_.view(), [&](const Intent* other) {
    return other->path.next() == mine.path.next() || other->path.now() == mine.path.next();
  });
}

bool Negotiation::must_hear_from(const Neighbourhood::Neighbour& neighbour, Round round, bool curious) const {
  const Path& path = state_.subject().intent.path;
  const Cell there = neighbour.intent.path.now();
  // A conflict that outlasts a round trip means that one of the two has missed the other's last word.
  if (round >= schedule_.settle && conflict_at(path, neighbour.intent.path, 1)) return true;
  if (neighbour.serial > 0) return false;
  if (curious || there == path.next()) return true;
  if (state_.content()) return false;
  return neighbour.silence.doubtful() || neighbour.intent.under_way() ||
         (!neighbour.known && path.visits(there, rules_.horizon));
}

void Negotiation::announce(Round round, std::vector<RobotId> awaiting, Effects& effects) {
  owes_answer_ = false;
  if (round >= schedule_.last) return;
  for (Neighbourhood::Neighbour& neighbour : neighbours_.all()) {
    // Only a question that can be answered in time counts against a robot.
    if (round + kRoundTrip <= schedule_.last && std::ranges::count(awaiting, neighbour.intent.robot) > 0)
      neighbour.asked = true;
  }
  told_ = state_.subject().intent;
  spoke_ = round;
  FirstAnnouncement first{{++serial_, told_, std::move(awaiting)}, {}};
  if (round == Round{0}) first.relayed = neighbours_.relayed(told_.path.now(), rules_.range);
  effects.broadcast(first.relayed.empty() ? Mail{std::move(first.announcement)} : Mail{std::move(first)});
}

}  // namespace fleetpact::discof::local
