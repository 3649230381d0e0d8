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

Coupler::Coupler(const Rules& rules, RobotId self, Epoch epoch, RobotState& state,
                 const Neighbourhood& neighbours)
    : rules_(rules),
      self_(self),
      state_(state),
      neighbours_(neighbours),
      consensus_(self, epoch, patience_for(rules.rounds)),
      membership_(rules, self) {}

void Coupler::open(Tick tick, const Report& report, Effects& effects) {
  tick_ = tick;
  report_ = &report;
  membership_.open(report.cell, effects);
}

void Coupler::receive(Round round, const Packet& packet, const Mail& mail, bool steady, Effects& effects) {
  const bool available = steady && !consensus_.promised();
  if (const auto* notices = std::get_if<GroupConsensus::Mail>(&mail)) {
    consider(round, *notices, steady, effects);
  } else if (const auto* progress = std::get_if<PlanProgress>(&mail)) {
    membership_.receive(round, packet.from, *progress, available && packet.sent == tick_, effects);
  } else if (const auto* query = std::get_if<PlanQuery>(&mail)) {
    membership_.receive(packet.from, *query, effects);
  } else if (const auto* reply = std::get_if<PlanReply>(&mail); reply != nullptr && available) {
    membership_.receive(*reply, effects);
  }
}

void Coupler::consider(Round round, const GroupConsensus::Mail& mail, bool steady, Effects& effects) {
  const PlanExecution* plan = membership_.execution();
  const bool overrules = plan == nullptr || (is_firm(mail.ballot) && mail.ballot > plan->group_plan().ballot);
  if (steady && overrules && consensus_.invites(mail)) {
    suspend_plan();
    std::vector<GroupMember> unheard_of = roster_;
    const std::vector<RobotId>& called = GroupConsensus::called_by(mail);
    std::erase_if(unheard_of,
                  [&](const GroupMember& member) { return std::ranges::count(called, member.robot) > 0; });
    consensus_.promise(mail.ballot, member_report_of(state_, *report_, std::move(unheard_of)), now(round));
  }
  if (const std::optional<Verdict> verdict = consensus_.receive(mail, now(round)))
    adopt(*verdict, mail.ballot, effects);
}

void Coupler::speak(Round round, bool steady, Effects& effects) {
  if (steady && !consensus_.promised()) take_initiative(round, effects);
  const bool concluded = consensus_.ready(now(round)) && chair(round, effects);
  // What is said in the last round is not heard, so it waits for the next tick.
  if (round < Round{rules_.rounds}) {
    const bool was_promised = consensus_.promised().has_value();
    if (std::optional<GroupConsensus::Mail> mail = consensus_.speak(now(round)))
      effects.broadcast(Mail{std::move(*mail)});
    if (was_promised && !consensus_.promised()) back_off();
  }
  membership_.speak(round, effects);
  steer();

  const Round due = round + (concluded ? 1 : std::max<std::int64_t>(1, consensus_.due() - now(round)));
  if ((concluded || consensus_.promised()) && due <= Round{rules_.rounds}) effects.wake_by(due);
}

void Coupler::take_initiative(Round round, Effects& effects) {
  const PlanExecution* plan = membership_.execution();
  if (plan == nullptr) {
    if (round > Round{0} || tick_ < quiet_until_ || !state_.live_locked()) return;
    const Ballot ballot = ballot_for(rules_, state_, now(round));
    const auto coupled = [](const Intent* other) { return other->ballot.priority == kCoupled; };
    if (is_firm(ballot) || std::ranges::none_of(neighbours_.former(), coupled))
      propose(round, ballot, std::nullopt);
    return;
  }
  const bool broken = plan->overdue() || !plan->expects(membership_.member(), report_->cell);
  if (!plan->firm()) {
    if (broken) membership_.dissolve(effects);
    return;
  }
  std::optional<RobotId> stranger = plan->stranger_ahead(membership_.member(), report_->bodies);
  if (const Neighbourhood::Neighbour* body = stranger ? neighbours_.find(*stranger) : nullptr) {
    if (passing_by(body->intent, body->moved)) stranger.reset();
  }
  if (stranger || (broken && !state_.content())) {
    propose(round, firm_ballot(now(round), self_), stranger);
  } else if (broken) {
    membership_.leave();
  }
}

void Coupler::propose(Round round, Ballot ballot, std::optional<RobotId> stranger) {
  suspend_plan();
  consensus_.propose(
      ballot, member_report_of(state_, *report_, is_firm(ballot) ? roster_ : std::vector<GroupMember>()),
      now(round));
  std::vector<RobotId> called = still_to_call({ballot, tick_, 0, consensus_.reports(), {}});
  if (stranger) called.push_back(*stranger);
  consensus_.call(called, now(round));
}

void Coupler::suspend_plan() {
  const PlanExecution* plan = membership_.execution();
  if (plan != nullptr && plan->firm()) roster_ = plan->roster();
  membership_.leave();
}

/// Returns whether it has come to a verdict.
bool Coupler::chair(Round round, Effects& effects) {
  const std::optional<Ballot> ballot = consensus_.promised();
  if (!ballot) return false;
  const std::map<RobotId, MemberReport> reports = consensus_.reports();
  const std::vector<RobotId> called = consensus_.called();
  const FormingGroup forming{*ballot, tick_, hash_of(report_->salt, tick_.value), reports, called};
  if (const std::vector<RobotId> more = still_to_call(forming); !more.empty()) {
    consensus_.call(more, now(round));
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

/// For long enough that a silent body is found out and a rival's group can form, however few the rounds.
/// The pause is uneven, so that two rivals fall out of step.
void Coupler::back_off() {
  const std::int64_t pause = 4 * (1 + (patience_for(rules_.rounds) / (rules_.rounds + 1)));
  quiet_until_ = tick_ + pause + Random(hash_of(report_->salt, tick_.value)).below(pause);
}

void Coupler::steer() {
  const PlanExecution* plan = membership_.execution();
  if (plan != nullptr && plan->expects(membership_.member(), report_->cell)) {
    state_.pin(plan->path(membership_.member(), report_->cell, rules_.horizon));
  } else if (engaged()) {
    state_.pin(Path(report_->cell));
  } else {
    state_.release();
  }
}

}  // namespace fleetpact::discof::local
