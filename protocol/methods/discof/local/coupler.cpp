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

Coupler::Coupler(const Rules& rules, RobotId self, Epoch epoch, Pilot& pilot, const Neighbourhood& neighbours)
    : rules_(rules),
      self_(self),
      pilot_(pilot),
      neighbours_(neighbours),
      council_(self, epoch, patience_for(rules.rounds)),
      membership_(rules, self) {}

void Coupler::open(Tick tick, const Report& report, Effects& effects) {
  tick_ = tick;
  report_ = &report;
  membership_.open(report.cell, effects);
}

void Coupler::receive(Round round, const Packet& packet, const Mail& mail, bool steady, Effects& effects) {
  const bool available = steady && !council_.promised();
  if (const auto* notices = std::get_if<Council::Mail>(&mail)) {
    consider(round, *notices, steady, effects);
  } else if (const auto* milestone = std::get_if<Milestone>(&mail)) {
    membership_.receive(round, packet.from, *milestone, available && packet.sent == tick_, effects);
  } else if (const auto* enquiry = std::get_if<Enquiry>(&mail)) {
    membership_.receive(packet.from, *enquiry, effects);
  } else if (const auto* briefing = std::get_if<Briefing>(&mail); briefing != nullptr && available) {
    membership_.receive(*briefing, effects);
  }
}

void Coupler::consider(Round round, const Council::Mail& mail, bool steady, Effects& effects) {
  const Itinerary* plan = membership_.itinerary();
  const bool overrules = plan == nullptr || (is_firm(mail.ballot) && mail.ballot > plan->charter().ballot);
  if (steady && overrules && council_.invites(mail)) {
    suspend_plan();
    std::vector<Seat> unheard_of = roster_;
    const std::vector<RobotId>& called = Council::called_by(mail);
    std::erase_if(unheard_of, [&](const Seat& seat) { return std::ranges::count(called, seat.robot) > 0; });
    council_.promise(mail.ballot, dossier_of(pilot_, *report_, std::move(unheard_of)), now(round));
  }
  if (const std::optional<Verdict> verdict = council_.receive(mail, now(round)))
    adopt(*verdict, mail.ballot, effects);
}

void Coupler::speak(Round round, bool steady, Effects& effects) {
  if (steady && !council_.promised()) take_initiative(round, effects);
  const bool concluded = council_.ready(now(round)) && chair(round, effects);
  // What is said in the last round is not heard, so it waits for the next tick.
  if (round < Round{rules_.rounds}) {
    const bool was_promised = council_.promised().has_value();
    if (std::optional<Council::Mail> mail = council_.speak(now(round)))
      effects.broadcast(Mail{std::move(*mail)});
    if (was_promised && !council_.promised()) back_off();
  }
  membership_.speak(round, effects);
  steer();

  const Round due = round + (concluded ? 1 : std::max<std::int64_t>(1, council_.due() - now(round)));
  if ((concluded || council_.promised()) && due <= Round{rules_.rounds}) effects.wake_by(due);
}

void Coupler::take_initiative(Round round, Effects& effects) {
  const Itinerary* plan = membership_.itinerary();
  if (plan == nullptr) {
    if (round > Round{0} || tick_ < quiet_until_ || !pilot_.live_locked()) return;
    const Ballot ballot = ballot_for(rules_, pilot_, now(round));
    const auto coupled = [](const Intent* other) { return other->ballot.priority == kCoupled; };
    if (is_firm(ballot) || std::ranges::none_of(neighbours_.former(), coupled))
      propose(round, ballot, std::nullopt);
    return;
  }
  const bool broken = plan->overdue() || !plan->expects(membership_.seat(), report_->cell);
  if (!plan->firm()) {
    if (broken) membership_.dissolve(effects);
    return;
  }
  std::optional<RobotId> stranger = plan->stranger_ahead(membership_.seat(), report_->bodies);
  if (const Neighbourhood::Neighbour* body = stranger ? neighbours_.find(*stranger) : nullptr) {
    if (passing_by(body->intent, body->moved)) stranger.reset();
  }
  if (stranger || (broken && !pilot_.content())) {
    propose(round, firm_ballot(now(round), self_), stranger);
  } else if (broken) {
    membership_.leave();
  }
}

void Coupler::propose(Round round, Ballot ballot, std::optional<RobotId> stranger) {
  suspend_plan();
  council_.propose(ballot, dossier_of(pilot_, *report_, is_firm(ballot) ? roster_ : std::vector<Seat>()),
                   now(round));
  std::vector<RobotId> called = still_to_call({ballot, tick_, 0, council_.reports(), {}});
  if (stranger) called.push_back(*stranger);
  council_.call(called, now(round));
}

void Coupler::suspend_plan() {
  const Itinerary* plan = membership_.itinerary();
  if (plan != nullptr && plan->firm()) roster_ = plan->roster();
  membership_.leave();
}

/// Returns whether it has come to a verdict.
bool Coupler::chair(Round round, Effects& effects) {
  const std::optional<Ballot> ballot = council_.promised();
  if (!ballot) return false;
  const std::map<RobotId, Dossier> dossiers = council_.reports();
  const std::vector<RobotId> called = council_.called();
  const Hearing hearing{*ballot, tick_, hash_of(report_->salt, tick_.value), dossiers, called};
  if (const std::vector<RobotId> more = still_to_call(hearing); !more.empty()) {
    council_.call(more, now(round));
    return false;
  }
  const Verdict verdict = couple(rules_, hearing);
  if (verdict.charter) counters::chartered(*verdict.charter, is_firm(*ballot) && !roster_.empty(), effects);
  council_.conclude(verdict);
  adopt(verdict, *ballot, effects);
  return true;
}

void Coupler::adopt(const Verdict& verdict, Ballot ballot, Effects& effects) {
  abide(verdict, ballot, tick_, pilot_);
  if (verdict.adjourned) {
    back_off();
  } else if (is_firm(ballot)) {
    roster_.clear();
  }
  if (verdict.charter) membership_.join(*verdict.charter, 0, effects);
}

/// For long enough that a silent body is found out and a rival's group can form, however few the rounds.
/// The pause is uneven, so that two rivals fall out of step.
void Coupler::back_off() {
  const std::int64_t pause = 4 * (1 + (patience_for(rules_.rounds) / (rules_.rounds + 1)));
  quiet_until_ = tick_ + pause + Random(hash_of(report_->salt, tick_.value)).below(pause);
}

void Coupler::steer() {
  const Itinerary* plan = membership_.itinerary();
  if (plan != nullptr && plan->expects(membership_.seat(), report_->cell)) {
    pilot_.pin(plan->path(membership_.seat(), report_->cell, rules_.horizon));
  } else if (engaged()) {
    pilot_.pin(Path(report_->cell));
  } else {
    pilot_.release();
  }
}

}  // namespace fleetpact::discof::local
