#include "protocol/methods/discof/local/coupler.hpp"

#include <algorithm>

#include "geometry/hash.hpp"
#include "protocol/methods/discof/coupling/counters.hpp"

namespace fleetpact::discof::local {
namespace {

/// In rounds. It outlasts the half of a tick in which a robot that moves cannot promise, and a round
/// trip across a large group.
std::int64_t patience_for(int rounds) { return std::max(48, rounds * 3 / 4); }

}  // namespace

Coupler::Coupler(const Rules& rules, const Pace& pace, RobotId self, Epoch epoch, RobotState& state,
                 const Neighbourhood& neighbours)
    : rules_(rules),
      pace_(pace),
      self_(self),
      state_(state),
      neighbours_(neighbours),
      consensus_(self, epoch, {rules.rounds, patience_for(rules.rounds)}),
      membership_(rules, pace, self) {}

void Coupler::open(Tick tick, const Report& report, Effects& effects) {
  tick_ = tick;
  report_ = &report;
  membership_.open(report, effects);
  if (state_.content() && !engaged()) failures_ = 0;
  consensus_.set_time(tick, Round{0});
  consensus_.expect_round_trip(pace_.round_trip().timeout());
  consensus_.stretch_patience(pace_.tries() * doubt());
  if (const std::optional<Packet> call = std::exchange(deferred_, std::nullopt))
    consider(*call, true, effects);
}

void Coupler::receive(Round round, const Packet& packet, bool steady, Effects& effects) {
  consensus_.set_time(tick_, round);
  if (packet.message->channel() == Channel::consensus) return consider(packet, steady, effects);
  const Mail* mail = packet.message->as<Mail>();
  const bool available = steady && !consensus_.promised();
  if (const auto* progress = std::get_if<PlanProgress>(mail)) {
    membership_.receive(round, packet.from, *progress, available, effects);
  } else if (const auto* query = std::get_if<PlanQuery>(mail)) {
    membership_.receive(packet.from, *query, effects);
  } else if (const auto* reply = std::get_if<PlanReply>(mail); reply != nullptr && available) {
    membership_.receive(*reply, effects);
  }
}

void Coupler::consider(const Packet& packet, bool steady, Effects& effects) {
  const PlanExecution* plan = membership_.execution();
  const auto invitation = consensus_.invitation(packet);
  if (invitation && !steady) {
    deferred_ = packet;
  } else if (invitation && (plan == nullptr || (is_firm(invitation->ballot) &&
                                                invitation->ballot > plan->group_plan().ballot))) {
    suspend_plan();
    std::vector<GroupMember> unheard_of = roster_;
    std::erase_if(unheard_of, [&](const GroupMember& member) {
      return std::ranges::count(invitation->called, member.robot) > 0;
    });
    consensus_.promise(invitation->ballot, member_report_of(state_, *report_, std::move(unheard_of)));
  }
  if (const auto outcome = consensus_.receive(packet)) adopt(outcome->verdict, outcome->ballot, effects);
}

void Coupler::speak(Round round, bool steady, Effects& effects) {
  consensus_.set_time(tick_, round);
  if (steady && !consensus_.promised()) take_initiative(round, effects);
  if (consensus_.ready() && chair(effects)) effects.wake_by(round + 1);
  const bool was_promised = consensus_.promised().has_value();
  consensus_.speak(effects);
  if (was_promised && !consensus_.promised()) back_off();
  membership_.speak(round, effects);
  steer();
}

void Coupler::take_initiative(Round round, Effects& effects) {
  const PlanExecution* plan = membership_.execution();
  if (plan == nullptr) {
    if (round > Round{0} || tick_ < quiet_until_ || !state_.live_locked()) return;
    const Ballot ballot = ballot_for(rules_, state_, consensus_.now());
    const auto coupled = [](const Intent* other) { return other->ballot.priority == kCoupled; };
    if (is_firm(ballot) || std::ranges::none_of(neighbours_.former(), coupled)) propose(ballot, std::nullopt);
    return;
  }
  const bool broken = plan->overdue(stretch()) || !plan->expects(membership_.member(), report_->cell);
  constexpr int kMostFailures = 16;
  if (broken && plan->firm()) failures_ = std::min(failures_ + 1, kMostFailures);
  if (!plan->firm()) {
    if (broken) membership_.dissolve(effects);
    return;
  }
  std::optional<RobotId> stranger = plan->stranger_ahead(membership_.member(), report_->bodies);
  if (const Neighbourhood::Neighbour* body = stranger ? neighbours_.find(*stranger) : nullptr) {
    if (passing_by(body->intent, body->moved)) stranger.reset();
  }
  if (stranger || (broken && !state_.content())) {
    propose(firm_ballot(consensus_.now(), self_), stranger);
  } else if (broken) {
    membership_.leave();
  }
}

void Coupler::propose(Ballot ballot, std::optional<RobotId> stranger) {
  suspend_plan();
  consensus_.propose(
      ballot, member_report_of(state_, *report_, is_firm(ballot) ? roster_ : std::vector<GroupMember>()));
  std::vector<RobotId> called = still_to_call({ballot, tick_, 0, consensus_.reports(), {}});
  if (stranger) called.push_back(*stranger);
  consensus_.call(called);
}

void Coupler::suspend_plan() {
  const PlanExecution* plan = membership_.execution();
  if (plan != nullptr && plan->firm()) roster_ = plan->roster();
  membership_.leave();
}

/// Returns whether it has come to a verdict.
bool Coupler::chair(Effects& effects) {
  const std::optional<Ballot> ballot = consensus_.promised();
  if (!ballot) return false;
  const std::map<RobotId, MemberReport> reports = consensus_.reports();
  const std::vector<RobotId> called = consensus_.called();
  const FormingGroup forming{*ballot, tick_, hash_of(report_->salt, tick_.value), reports, called};
  if (const std::vector<RobotId> more = still_to_call(forming); !more.empty()) {
    consensus_.call(more);
    return false;
  }
  const Verdict verdict = couple(rules_, forming);
  if (verdict.group_plan)
    counters::planned(*verdict.group_plan, is_firm(*ballot) && !roster_.empty(), effects);
  consensus_.conclude(verdict);
  adopt(verdict, *ballot, effects);
  return true;
}

void Coupler::adopt(const Verdict& verdict, Ballot ballot, Effects& effects) {
  abide(verdict, ballot, tick_, state_);
  if (verdict.adjourned) {
    back_off();
  } else if (is_firm(ballot)) {
    roster_.clear();
  }
  if (verdict.group_plan) membership_.join(*verdict.group_plan, 0, effects);
}

/// How many times as long as on a good radio a step of a plan may take.
std::int64_t Coupler::stretch() const {
  return doubt() * (pace_.exchange_ticks() + (pace_.spans_ticks() || pace_.limits().leaves_gaps ? 1 : 0));
}

/// How many times as long it waits as it has measured. That grows with the plans that break, since a loss
/// that is measured too low must not break them for ever. It is bounded, since they break for other reasons
/// too.
std::int64_t Coupler::doubt() const {
  constexpr std::int64_t kLongestExchange = 64;
  const std::int64_t most = std::max<std::int64_t>(4, kLongestExchange / (pace_.exchange_ticks() + 1));
  return std::min(most, std::int64_t{1} << failures_ / 2);
}

/// For long enough that a silent body is found out and a rival's group can form, however few the rounds.
/// The pause is uneven, so that two rivals fall out of step.
void Coupler::back_off() {
  const std::int64_t pause =
      4 * (pace_.exchange_ticks() + (patience_for(rules_.rounds) / (rules_.rounds + 1)));
  quiet_until_ = tick_ + pause + Random(hash_of(report_->salt, tick_.value)).below(pause);
}

void Coupler::steer() {
  const PlanExecution* plan = membership_.execution();
  if (plan != nullptr && plan->expects(membership_.member(), report_->cell) &&
      !membership_.awaits_joiner(report_->bodies)) {
    state_.pin(plan->path(membership_.member(), report_->cell, rules_.horizon));
  } else if (engaged()) {
    state_.pin(Path(report_->cell));
  } else {
    state_.release();
  }
}

}  // namespace fleetpact::discof::local
