#include "protocol/methods/discof/plane/local_arbiter.hpp"

#include <algorithm>

#include "geometry/hash.hpp"
#include "protocol/core/neighbours.hpp"
#include "protocol/methods/discof/plane/decide.hpp"
#include "protocol/methods/discof/plane/mail.hpp"

namespace fleetpact::discof::plane {
namespace {

// In seconds.
constexpr double kBetweenAnnouncements = 1;
constexpr double kUntilSilent = 0.8;
constexpr double kUntilItDecidesAlone = 2;
constexpr int kMostAsksInATick = 4;

}  // namespace

LocalArbiter::LocalArbiter(const Network& network, Epoch epoch, Driver& driver)
    : network_(network),
      driver_(driver),
      navigator_(network),
      neighbours_(network),
      coupler_(network, epoch, driver, navigator_, neighbours_),
      round_trip_(network.setting().rounds) {}

void LocalArbiter::sense(const Senses& senses, bool is_advised, Effects& effects) {
  senses_ = &senses;
  if (std::exchange(now_, senses.tick) + 1 < senses.tick) woke_ = now_;
  asks_ = 0;
  next_ask_ = Round{0};
  const Intent& mine = driver_.intent();
  neighbours_.sense(senses, network_.ticks(kUntilSilent) + 2 + (3 * lag()));
  coupler_.set_time(senses.tick, Round{0}, round_trip_.timeout());
  navigator_.observe(mine, neighbours_.view(), senses.tick, lag(), effects);
  clearance_ = clearance_of(network_, mine, neighbours_.view());
  has_news_ = false;
  if (senses.tick > settles_) {
    advice_.clear();
    if (clearance_.broken) {
      driver_.give_up_from(*clearance_.broken);
      has_news_ = true;
    }
  }
  std::erase_if(claims_, [&](const Claim& claim) {
    return mine.passages.empty() || claim.turn > mine.passages.back().turn;
  });
  const bool decides = !is_advised || mine.stood > network_.ticks(kUntilItDecidesAlone) + (4 * lag());
  if (decides && needs_passages(mine) && !coupler_.is_promised()) decide_for_itself();
  take(coupler_.speak(effects), true);
  drive(effects);
  speak(Round{0}, effects);
}

void LocalArbiter::decide_for_itself() {
  const Intent& mine = driver_.intent();
  Decision decision = decide(network_, mine, navigator_, neighbours_.view(), now_, lag());
  const auto own = std::ranges::find(decision.advice, mine.robot, &Advice::robot);
  if (own != decision.advice.end()) {
    take(own->passages, decision.advice.size() > 1);
    decision.advice.erase(own);
  }
  if (!decision.advice.empty()) advice_ = std::move(decision.advice);
  driver_.set_forecast(std::move(decision.forecast));
}

void LocalArbiter::take_advice(std::span<const Passage> passages) {
  if (!coupler_.is_promised()) take(passages, true);
}

bool LocalArbiter::take(std::span<const Passage> passages, bool is_shared) {
  const Intent& mine = driver_.intent();
  const std::size_t held = mine.passages.size();
  if (passages.empty() || !driver_.extend(passages)) return false;
  const std::span<const Passage> taken = std::span(mine.passages).subspan(held);
  const auto first =
      std::ranges::find_if(taken, [&](const Passage& each) { return network_.is_contested(each); });
  if (first != taken.end())
    claims_.push_back({first->turn, first->to.at, length_of({first, taken.end()}), now_});
  if (is_shared) {
    settles_ = now_ + 3 + (3 * lag());
    driver_.set_forecast({});
  }
  extended_ = now_;
  has_news_ = true;
  return true;
}

/// With a silent robot it goes by sight: not while that drives towards the place, and if both stand, only in
/// a tick that the lot gives to this one.
bool LocalArbiter::is_confirmed(const Claim& claim) const {
  constexpr std::int64_t kTicksOfALot = 3;
  return std::ranges::all_of(neighbours_.neighbours(), [&](const Neighbourhood::Neighbour& other) {
    if (!other.intent.is_sensed || other.heard.first >= claim.made) return true;
    if (!other.is_silent) return false;
    const SensedBody& body = *neighbour(*senses_, other.intent.robot);
    const Point towards = claim.at - body.pose.position;
    if (norm(towards) > claim.length + driver_.intent().lookahead + (3 * network_.pitch())) return true;
    if (!is_at_rest(body)) return dot(body.velocity, towards) <= 0;
    return now_.value % kTicksOfALot == 0 &&
           hash_of(0, driver_.intent().robot, now_.value) > hash_of(0, body.id, now_.value);
  });
}

void LocalArbiter::drive(Effects& effects) {
  if (std::exchange(has_news_, false))
    clearance_ = clearance_of(network_, driver_.intent(), neighbours_.view());
  while (!claims_.empty() && is_confirmed(claims_.front())) claims_.pop_front();
  const bool awaits_word = !claims_.empty() && claims_.front().turn <= clearance_.turn;
  driver_.drive(awaits_word ? Clearance{claims_.front().turn - 1} : clearance_, effects);
}

void LocalArbiter::hear(Round round, std::span<const Packet> inbox, Effects& effects) {
  const Intent& mine = driver_.intent();
  coupler_.set_time(now_, round, round_trip_.timeout());
  for (const Packet& packet : inbox) {
    if (packet.message->channel() == Channel::consensus) coupler_.receive(packet);
    const auto* announcement = packet.message->as<Announcement>();
    if (announcement == nullptr || !neighbours_.hear(packet, announcement->intent)) continue;
    if (packet.sent >= woke_) round_trip_.note(packet, now_, round);
    // A chain that it has held since an earlier tick comes before whatever is claimed now.
    has_news_ = has_news_ || extended_ == now_ || !claims_.empty() || clearance_.after;
    is_asked_ = is_asked_ || std::ranges::count(announcement->asks, mine.robot) > 0;
    const auto own = std::ranges::find(announcement->advice, mine.robot, &Advice::robot);
    if (own != announcement->advice.end()) take_advice(own->passages);
  }
  take(coupler_.speak(effects), true);
  if (has_news_) drive(effects);
  speak(round, effects);
}

void LocalArbiter::speak(Round round, Effects& effects) {
  if (senses_->bodies.empty()) return;
  const Intent& mine = driver_.intent();
  const std::int64_t period = network_.ticks(kBetweenAnnouncements) * round_trip_.period();
  const bool is_unsettled = now_ <= settles_ && clearance_.broken;
  std::vector<RobotId> asks;
  if (!mine.is_at_rest() && round >= next_ask_ && asks_ < kMostAsksInATick &&
      now_.value % round_trip_.period() == 0) {
    const Tick recently = now_ - period - lag();
    asks =
        neighbours_.ask_for_word_since(claims_.empty() ? recently : std::max(recently, claims_.back().made));
    if (is_unsettled && clearance_.after) asks.push_back(*clearance_.after);
    const auto is_worth_repeating = [](const Neighbourhood::Neighbour& other) {
      return other.asked && !other.is_silent;
    };
    const bool repeats = is_unsettled || std::ranges::any_of(neighbours_.neighbours(), is_worth_repeating);
    next_ask_ = round + round_trip_.timeout() + 1;
    asks_ = repeats && !asks.empty() ? asks_ + 1 : kMostAsksInATick;
  }
  if (asks_ > 0 && asks_ < kMostAsksInATick && next_ask_.value < network_.setting().rounds &&
      next_ask_ > round)
    effects.wake_by(next_ask_);
  const bool is_due = !mine.is_at_rest() && now_ - spoke_ >= period;
  const bool has_just_stopped = mine.stood == 1 && spoke_ < now_ && network_.sensing_error() > 0;
  if (!is_asked_ && asks.empty() && !is_due && !has_just_stopped && announced_ == driver_.revision()) return;
  effects.broadcast(Announcement{driver_.published(), advice_, std::move(asks)});
  announced_ = driver_.revision();
  spoke_ = now_;
  is_asked_ = false;
}

}  // namespace fleetpact::discof::plane
