#include "protocol/methods/rmtrack/arbiters/negotiation.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "geometry/hash.hpp"
#include "protocol/core/neighbours.hpp"
#include "protocol/core/sketch.hpp"
#include "protocol/methods/rmtrack/planning/prioritized.hpp"

namespace fleetpact::rmtrack {
namespace {

/// In rounds: enough to cross the hops that gossip does, and to come back.
constexpr std::int64_t kPatience = 16;
/// In ticks: gossip from its last hop is no older, even if a few relays of it were lost.
constexpr std::int64_t kLately = 24;
/// After deciding without some others, a robot waits up to this many ticks, so that it and they do not keep
/// clashing.
constexpr std::uint64_t kLongestPause = 6;

/// The older proposal wins, and a plan before a flip of the same age.
Ballot ballot_of(RobotId proposer, std::int64_t clock, bool plans) {
  return {(-2 * clock) + (plans ? 1 : 0), proposer};
}
std::int64_t clock_of(const Ballot& ballot) { return -ballot.priority / 2; }

}  // namespace

Negotiation::Negotiation(const Rules& rules, RobotId self, Epoch epoch, Schedule& schedule,
                         const RoundTrip& round_trip)
    : rules_(rules),
      self_(self),
      schedule_(schedule),
      round_trip_(round_trip),
      agreement_(self, epoch, {rules.setting.rounds, kPatience}) {}

void Negotiation::open(const Senses& senses) {
  senses_ = &senses;
  set_round(Round{0});
  called_.clear();
  // On a slow radio a promise takes many ticks to lapse. So it ends once the proposer's beacon shows that the
  // talks are over, and a verdict has had the time to come.
  const std::optional<Ballot>& promised = agreement_.promised();
  if (!promised || promised->proposer == self_ || !is_over(*promised)) return seen_over_.reset();
  if (!seen_over_) seen_over_ = schedule_[promised->proposer].progress.tick;
  if (now() - *seen_over_ > (round_trip_.lag() + 1) / 2) agreement_.release();
}

std::optional<Ballot> Negotiation::own_proposal() const {
  const std::optional<Ballot>& promised = agreement_.promised();
  return promised && promised->proposer == self_ ? promised : std::nullopt;
}

bool Negotiation::is_over(const Ballot& ballot) const {
  if (round_trip_.lag() == 0 || !schedule_.has(ballot.proposer)) return false;
  const Progress& proposer = schedule_[ballot.proposer].progress;
  return proposer.tick.value > (clock_of(ballot) + 1) / rules_.setting.rounds && proposer.chairs != ballot;
}

/// On a slow radio, talks keep everybody in them waiting. So a robot first plans alone. If that fails it
/// calls those that stand, since one that is under way could not make room, and may be out of range before it
/// answers.
std::vector<RobotId> Negotiation::partners_for_plan() const {
  if (round_trip_.lag() == 0) return robots_within(0);
  std::vector<RobotId> robots;
  for (const SensedBody& body : senses_->bodies) {
    if (schedule_[self_].obstruction && is_at_rest(body)) robots.push_back(body.id);
  }
  return robots;
}

/// Two that planned alone at once would clash again. The lower id goes first, and has a round trip to do so.
bool Negotiation::defers_plan() {
  if (!wants_plan_since_) wants_plan_since_ = now();
  return now() - *wants_plan_since_ < round_trip_.lag() &&
         std::ranges::any_of(schedule_.encounters(self_), [&](const Encounter& met) {
           const RobotId other = met.other->id();
           return other < self_ && !met.label && met.first_blocked() && !met.other->finished() &&
                  neighbour(*senses_, other) != nullptr && is_at_rest(*neighbour(*senses_, other));
         });
}

double Negotiation::distance_to(RobotId robot) const {
  return distance(schedule_[robot].pose().position, senses_->pose.position);
}

/// All that it senses, and those within `metres` that it has lately heard of.
std::vector<RobotId> Negotiation::robots_within(double metres) const {
  std::set<RobotId> robots;
  for (const SensedBody& body : senses_->bodies) robots.insert(body.id);
  if (robots.empty()) return {};
  for (const auto& [id, member] : schedule_.members()) {
    if (id != self_ && now() - member.progress.tick <= kLately + (2 * round_trip_.lag()) &&
        distance_to(id) <= metres)
      robots.insert(id);
  }
  return {robots.begin(), robots.end()};
}

/// Only the robots that are called pass a call on, so reaching a distant one takes those in between.
std::vector<RobotId> Negotiation::yet_to_call(std::vector<RobotId> needed) const {
  double farthest = 0;
  for (const RobotId robot : needed) {
    if (neighbour(*senses_, robot) == nullptr) farthest = std::max(farthest, distance_to(robot));
  }
  if (farthest > 0) needed = robots_within(farthest);
  std::erase_if(needed, [&](RobotId robot) { return std::ranges::count(agreement_.called(), robot) > 0; });
  return needed;
}

void Negotiation::propose(Effects& effects) {
  if (now() < proposes_from_ || agreement_.promised()) return;
  const bool plans = wants_trajectory(schedule_, self_, now());
  if (plans && defers_plan()) return;
  wants_plan_since_.reset();
  Decision rehearsal;
  if (!plans) {
    const Attendance alone = [&](RobotId robot) { return robot == self_; };
    rehearsal = decide(schedule_, self_, alone, now(), rules_);
    tally_.count(self_, rehearsal, effects);
    if (rehearsal.absent.empty()) return;
  }
  agreement_.propose(ballot_of(self_, agreement_.now(), plans), {schedule_[self_].report(), plans});
  agreement_.call(plans ? partners_for_plan() : yet_to_call(rehearsal.absent));
  plans_ = plans;
}

/// Those who missed the end of a proposal go on repeating it for a while.
bool Negotiation::is_stale(const Ballot& ballot) const {
  return agreement_.now() - clock_of(ballot) >
             (2 * kPatience) + (4 * (round_trip_.timeout() - RoundTrip::kLeast)) ||
         is_over(ballot);
}

void Negotiation::receive(const Packet& packet) {
  if (const auto invitation = agreement_.invitation(packet); invitation && !is_stale(invitation->ballot)) {
    seen_over_.reset();
    plans_ = invitation->report.plans;
    schedule_.note(invitation->report.report);
    agreement_.promise(invitation->ballot, {schedule_[self_].report()});
  }
  if (const auto outcome = agreement_.receive(packet)) schedule_.apply(outcome->verdict);
}

void Negotiation::chair(Effects& effects) {
  if (!agreement_.ready()) return;
  const std::map<RobotId, Brief> briefs = agreement_.reports();
  for (const auto& [robot, brief] : briefs) {
    if (robot != self_ && brief.report.progress.robot == robot) schedule_.note(brief.report);
  }
  Decision decision;
  // The others hold still for one kind of decision, and must not get the other.
  if (wants_trajectory(schedule_, self_, now()) == plans_) {
    const Attendance has_answered = [&](RobotId robot) { return briefs.contains(robot); };
    decision = decide(schedule_, self_, has_answered, now(), rules_);
  }
  const bool all_answered = briefs.size() > agreement_.called().size();
  const std::vector<RobotId> more = yet_to_call(decision.absent);
  if (all_answered && !more.empty()) return agreement_.call(more);

  tally_.count(self_, decision, effects);
  if (round_trip_.lag() > 0) decision.verdict.heard_by = now() + round_trip_.lag();
  schedule_.apply(decision.verdict);
  const bool left_some_out = plans_ && briefs.size() < schedule_.members().size();
  if (!all_answered || left_some_out || !decision.absent.empty()) {
    proposes_from_ = now() + 1 + static_cast<int>(hash_of(index_of(self_), now().value) % kLongestPause);
  }
  called_ = agreement_.called();
  agreement_.conclude(std::move(decision.verdict));
}

/// Each report is a whole plan record, so it is relayed sparingly.
void Negotiation::speak(Effects& effects) {
  agreement_.expect_round_trip(round_trip_.timeout());
  agreement_.speak(effects, [this](RobotId robot) { return neighbour(*senses_, robot) != nullptr; });
}

PathStep Negotiation::promised_limit() const {
  PathStep limit = schedule_[self_].track->last();
  const std::optional<Ballot> promised = agreement_.promised();
  if (!promised) return limit;
  for (const Encounter& met : schedule_.encounters(self_)) {
    if (met.other->id() == promised->proposer && met.self->reach < met.own->first)
      limit = std::min(limit, met.own->first - 1);
  }
  return limit;
}

void Negotiation::sketch(Sketch& sketch) const {
  if (holds_still()) sketch.waiting_for = "a verdict on new trajectories";
  sketch.link("agreements", called_, "called to agree");
}

}  // namespace fleetpact::rmtrack
