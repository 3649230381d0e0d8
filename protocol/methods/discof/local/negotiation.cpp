#include "protocol/methods/discof/local/negotiation.hpp"

#include <algorithm>

#include "protocol/methods/discof/closure.hpp"

namespace fleetpact::discof::local {
namespace {

constexpr int kMostRevisions = 6;
/// Among so many neighbours a robot that keeps working is always in conflict. It gains little by revising
/// twice.
constexpr std::size_t kDenseCrowd = 12;

bool is_plausible(const Intent& intent, const Grid& grid) {
  const auto is_count = [](int count) { return count >= 0 && count <= kLongestRest; };
  return (!intent.goal || grid.is_free(*intent.goal)) && is_count(intent.rested) && is_count(intent.depth);
}

}  // namespace

void Negotiation::open(bool is_advised) {
  is_advised_ = is_advised;
  resumes_push_ = !is_advised && !pace_.spans_ticks() && state_.resume_push();
  const Intent& mine = state_.subject().intent;
  told_ = presumed_intent(mine.robot, mine.path.now());
  two_hop_.open(neighbours_.view());
  serial_ = 0;
  spoke_.reset();
  const bool has_news =
      !state_.content() || mine.ballot.priority == kCoupled || (was_busy_ && pace_.spans_ticks());
  owes_answer_ = owes_answer_ || (has_news && pace_.tick() - told_in_ >= pace_.round_trip().period());
  if (has_news && !owes_answer_) told_ = mine;
  window_stale_ = step_stale_ = true;
  turn_.reset();
  revisions_ = 0;
}

void Negotiation::receive(Round round, const Packet& packet, const Announcement& announcement) {
  const Intent& mine = state_.subject().intent;
  // A question that crossed this robot's last announcement in the air is answered already.
  if (spoke_at_ < pace_.time(packet.sent, packet.round) &&
      std::ranges::count(announcement.awaiting, mine.robot) > 0)
    owes_answer_ = true;
  if (!is_plausible(announcement.intent, rules_.grid())) return;
  const Intent* changed = neighbours_.receive(packet, announcement);
  if (changed != nullptr && pace_.spans_ticks()) state_.subject().searched = 0;
  if (changed != nullptr && manhattan(changed->path.now(), mine.path.now()) <= 2) step_stale_ = true;
  if (changed == nullptr || window_stale_ || round >= pace_.settle()) return;
  window_stale_ = predictable_conflict(mine.path, changed->path, rules_.horizon).has_value();
}

void Negotiation::receive(std::span<const RelayedPath> relayed) {
  if (state_.content()) return;
  const Intent& mine = state_.subject().intent;
  for (const Intent& other : two_hop_.receive(relayed, mine, rules_.horizon))
    window_stale_ = window_stale_ || predictable_conflict(mine.path, other.path, rules_.horizon);
}

void Negotiation::speak(Round round, bool curious, Effects& effects) {
  if (round < pace_.settle()) {
    if (round.value >= pace_.hop()) revise_window(round, effects);
    if (resumes_push_ || crowded()) effects.wake_by(pace_.settle());
  } else {
    // With too few rounds for turns, robots revise all at once.
    if (pace_.settle() <= Round{pace_.hop()} && std::exchange(window_stale_, false)) {
      decide(rules_, state_.subject(), two_hop_.view(), Phase::window);
    }
    if (std::exchange(step_stale_, false) || pace_.spans_ticks() || curious || !state_.subject().wish)
      decide(rules_, state_.subject(), neighbours_.view(), Phase::first_step);
  }

  std::vector<RobotId> awaiting;
  const std::int64_t trip = pace_.round_trip().soonest();
  bool insist = false;
  const bool may_ask = !neighbours_.has_heard_all() ||
                       (round >= pace_.settle() &&
                        has_predictable_conflict(state_.subject().intent.path, neighbours_.rivals(), 1));
  for (const Neighbourhood::Neighbour& neighbour : neighbours_.all()) {
    if (!may_ask) break;
    if (!must_hear_from(neighbour, round, curious)) continue;
    awaiting.push_back(neighbour.intent.robot);
    insist = insist || !neighbour.silence.silent() || !spoke_;
  }
  if (owes_answer_ || worth_telling() || (insist && (!spoke_ || round >= *spoke_ + trip))) {
    announce(round, std::move(awaiting), effects);
  }
  if (insist && spoke_ && *spoke_ + trip < pace_.freeze()) effects.wake_by(*spoke_ + trip);
  if (round == Round{0} && pace_.settle() > Round{pace_.hop()} && !state_.content())
    effects.wake_by(Round{pace_.hop()});
}

void Negotiation::advise(Round round, Effects& effects) {
  is_advised_ = true;
  if (owes_answer_ || (pace_.spans_ticks() && worth_telling())) announce(round, {}, effects);
}

void Negotiation::answer(Round round, Effects& effects) {
  if (owes_answer_) announce(round, {}, effects);
}

/// Robots that conflict take turns, or each would dodge where the other has just been.
void Negotiation::revise_window(Round round, Effects& effects) {
  const bool is_crowded = state_.subject().intent.is_passing && neighbours_.view().size() >= kDenseCrowd;
  const int most = is_crowded ? 1 : kMostRevisions;
  if (!window_stale_ || resumes_push_ || revisions_ >= most) return;
  if (!worth_revising(rules_, state_.subject(), two_hop_.view())) {
    window_stale_ = false;
    turn_.reset();
    return;
  }
  if (!turn_)
    turn_ = std::min(round + (spoke_ >= round - pace_.hop() ? rivals_ahead() * pace_.hop() : 0),
                     pace_.settle() - 1);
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
  return std::ranges::any_of(neighbours_.rivals(), [&](const Intent* other) {
    if (conflict_at(path, other->path, 1) || other->leads) return true;
    return !state_.content() && manhattan(other->path.now(), path.now()) == 1;
  });
}

/// A new ballot alone matters only to a robot that holds or wants the same cell.
bool Negotiation::worth_telling() const {
  const Intent& mine = state_.subject().intent;
  if (mine.path != told_.path || mine.leads != told_.leads || mine.follows != told_.follows) return true;
  if (mine.ballot == told_.ballot && mine.depth == told_.depth) return false;
  return std::ranges::any_of(neighbours_.rivals(), [&](const Intent* other) {
    return other->path.next() == mine.path.next() || other->path.now() == mine.path.next();
  });
}

bool Negotiation::must_hear_from(const Neighbourhood::Neighbour& neighbour, Round round, bool curious) const {
  const Path& path = state_.subject().intent.path;
  const Cell there = neighbour.intent.path.now();
  // A conflict that outlasts a round trip means that one of the two has missed the other's last word.
  if (round >= pace_.settle() && conflict_at(path, neighbour.intent.path, 1)) return true;
  if (neighbour.was_heard) return false;
  if (curious || there == path.next()) return true;
  if (state_.content()) return false;
  return neighbour.silence.doubtful() || neighbour.intent.under_way() ||
         (!neighbour.known && path.visits(there, rules_.horizon));
}

void Negotiation::announce(Round round, std::vector<RobotId> awaiting, Effects& effects) {
  owes_answer_ = false;
  // A question that cannot be answered within this tick counts from the next.
  const Tick asked = pace_.tick() + (round + RoundTrip::kLeast > pace_.last() ? 1 : 0);
  for (Neighbourhood::Neighbour& neighbour : neighbours_.all()) {
    if (awaiting.empty()) break;
    if (!neighbour.asked && std::ranges::count(awaiting, neighbour.intent.robot) > 0) neighbour.asked = asked;
  }
  told_ = state_.subject().intent;
  spoke_ = round;
  spoke_at_ = pace_.time(round);
  told_in_ = pace_.tick();
  was_busy_ = told_.path.moves() || told_.ballot.priority != kAtRest;
  FirstAnnouncement first{{++serial_, told_, is_advised_, std::move(awaiting)}, {}};
  if (round == Round{0}) first.relayed = neighbours_.relayed(told_.path.now(), rules_.range);
  effects.broadcast(first.relayed.empty() ? Mail{std::move(first.announcement)} : Mail{std::move(first)});
}

}  // namespace fleetpact::discof::local
