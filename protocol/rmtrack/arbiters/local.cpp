#include "protocol/rmtrack/arbiters/local.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "geometry/hash.hpp"
#include "protocol/rmtrack/arbiters/gossip.hpp"
#include "protocol/rmtrack/control_law.hpp"
#include "protocol/rmtrack/counters.hpp"
#include "protocol/rmtrack/planning/prioritized.hpp"
#include "protocol/sketch.hpp"

namespace fleetpact::rmtrack {
namespace {

/// In rounds: enough to cross the hops that gossip does, and to come back.
constexpr std::int64_t kPatience = 16;
/// After deciding without some others, a robot waits up to this many ticks, so that it and they do not keep
/// clashing.
constexpr std::uint64_t kLongestPause = 6;

class LocalArbiter final : public RobotArbiter {
 public:
  LocalArbiter(const Rules& rules, RobotId self, Epoch epoch)
      : rules_(rules),
        self_(self),
        restarted_(epoch > Epoch{0}),
        schedule_(rules.atlas),
        gossip_(self, epoch, rules.setting.range),
        agreement_(self, epoch, kPatience) {}

  void submit(Tick tick, Submission own, Effects& effects) override {
    tick_ = tick;
    round_ = Round{0};
    senses_ = own.senses;
    reported_ = own.track->id();
    if (!rules_from_) rules_from_ = tick + (restarted_ ? kListenAfterRestart : 0);
    schedule_.note(Report{std::move(own.progress), Dossier{own.track->trajectory(), *own.task, {}}});
    schedule_.forget_silent(tick - kForgetAfter);
    gossip_.announce(own_report(), *senses_, schedule_, effects);
    if (tick >= std::max(*rules_from_, proposes_from_) && !agreement_.promised()) propose(effects);
    finish_round(effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    round_ = round;
    for (const Packet& packet : inbox) {
      if (const auto* mail = std::get_if<Agreement::Mail>(packet.message->as<LocalMail>())) {
        take_part(*mail);
      } else {
        gossip_.hear(packet, schedule_);
      }
    }
    finish_round(effects);
  }

  const Ruling* ruling() const override { return ruling_ ? &*ruling_ : nullptr; }

  void sketch(Sketch& sketch) const override {
    if (!ruling_)
      sketch.waiting_for = agreement_.promised() ? "a verdict on new trajectories" : "news of its labels";
    if (called_at_ == tick_) sketch.link("agreements", called_, "called to agree");
  }

 private:
  std::int64_t clock() const { return (tick_.value * rules_.setting.rounds) + round_.value; }

  Report own_report() const {
    const Member& own = schedule_[self_];
    Report report{own.progress, Dossier{own.track->trajectory(), own.task, own.list_orders()}};
    report.progress.edition = edition_of(own.track->id(), own.task, report.dossier->orders);
    return report;
  }

  bool is_neighbour(RobotId robot) const {
    return std::ranges::binary_search(senses_->bodies, robot, {}, &SensedBody::id);
  }

  /// All that it senses, and those within `metres` that it has lately heard of.
  std::vector<RobotId> robots_within(double metres) const {
    std::set<RobotId> robots;
    for (const SensedBody& body : senses_->bodies) robots.insert(body.id);
    if (robots.empty()) return {};
    for (const auto& [id, member] : schedule_.members()) {
      const bool is_near = distance(member.pose().position, senses_->pose.position) <= metres;
      if (id != self_ && is_near && tick_ - member.progress.tick <= kPatience) robots.insert(id);
    }
    return {robots.begin(), robots.end()};
  }

  /// Only the robots that are called pass a call on, so reaching a distant one takes those in between.
  std::vector<RobotId> yet_to_call(std::vector<RobotId> needed) const {
    double farthest = 0;
    for (const RobotId robot : needed) {
      if (is_neighbour(robot)) continue;
      farthest = std::max(farthest, distance(schedule_[robot].pose().position, senses_->pose.position));
    }
    if (farthest > 0) needed = robots_within(farthest);
    std::erase_if(needed, [&](RobotId robot) { return std::ranges::count(agreement_.called(), robot) > 0; });
    return needed;
  }

  /// Troubles the others only for what its own schedule says it would get.
  void propose(Effects& effects) {
    const bool plans = wants_trajectory(schedule_, self_, tick_);
    Decision rehearsal;
    if (!plans) {
      rehearsal = decide(
          schedule_, self_, [&](RobotId robot) { return robot == self_; }, tick_, rules_);
      counters_.count(self_, rehearsal, effects);
      if (rehearsal.absent.empty()) return;
    }
    // The older proposal wins, and a plan before a flip of the same age.
    agreement_.propose({(-2 * clock()) + (plans ? 1 : 0), self_}, {own_report(), plans}, clock());
    agreement_.call(plans ? robots_within(0) : yet_to_call(rehearsal.absent), clock());
    session_plans_ = plans;
  }

  void take_part(const Agreement::Mail& mail) {
    const RobotId proposer = mail.ballot.proposer;
    // Those who missed the end of a proposal go on repeating it for a while.
    const auto joined = joined_.find(proposer);
    const bool is_stale = clock() + (mail.ballot.priority / 2) > 2 * kPatience ||
                          (joined != joined_.end() && joined->second <= mail.ballot);
    if (!is_stale && tick_ >= rules_from_ && agreement_.invites(mail)) {
      joined_[proposer] = mail.ballot;
      const Brief& brief =
          std::ranges::find(mail.notices, proposer, &Relay<Agreement::Word>::Notice::origin)->content.report;
      session_plans_ = brief.plans;
      schedule_.note(brief.report);
      agreement_.promise(mail.ballot, {own_report()}, clock());
    }
    if (const std::optional<Verdict> verdict = agreement_.receive(mail, clock())) schedule_.apply(*verdict);
  }

  void chair(Effects& effects) {
    const std::map<RobotId, Brief> briefs = agreement_.reports();
    for (const auto& [robot, brief] : briefs) {
      if (robot != self_ && brief.report.progress.robot == robot) schedule_.note(brief.report);
    }
    Decision decision;
    // The others hold still for one kind of decision, and must not get the other.
    if (wants_trajectory(schedule_, self_, tick_) == session_plans_) {
      decision = decide(
          schedule_, self_, [&](RobotId robot) { return briefs.contains(robot); }, tick_, rules_);
    }
    const bool all_answered = briefs.size() > agreement_.called().size();
    const std::vector<RobotId> more = yet_to_call(decision.absent);
    if (all_answered && !more.empty()) return agreement_.call(more, clock());
    counters_.count(self_, decision, effects);
    schedule_.apply(decision.verdict);
    const bool left_some_out = session_plans_ && briefs.size() < schedule_.members().size();
    if (!all_answered || left_some_out || !decision.absent.empty()) {
      proposes_from_ = tick_ + 1 + static_cast<int>(hash_of(index_of(self_), tick_.value) % kLongestPause);
    }
    called_ = agreement_.called();
    called_at_ = tick_;
    agreement_.conclude(std::move(decision.verdict));
  }

  /// A report that went straight to the proposer needs no relay.
  void drop_needless_notices(Agreement::Mail& mail) const {
    const RobotId proposer = mail.ballot.proposer;
    if (!schedule_.has(proposer)) return;
    const Point chair = schedule_[proposer].pose().position;
    std::erase_if(mail.notices, [&](const auto& notice) {
      if (notice.origin == self_ || notice.origin == proposer) return false;
      const auto body = std::ranges::lower_bound(senses_->bodies, notice.origin, {}, &SensedBody::id);
      return proposer == self_ ||
             (is_neighbour(notice.origin) && distance(body->pose.position, chair) <= rules_.setting.range);
    });
  }

  void finish_round(Effects& effects) {
    if (agreement_.ready(clock())) chair(effects);
    // Nothing sent in the last round is heard, so that waits for the next tick.
    if (round_.value < rules_.setting.rounds) {
      gossip_.speak(effects);
      std::optional<Agreement::Mail> mail = agreement_.speak(clock());
      if (mail) drop_needless_notices(*mail);
      if (mail && !mail->notices.empty()) effects.broadcast(LocalMail{std::move(*mail)});
    }
    if (agreement_.promised()) effects.wake_by(round_ + (agreement_.due() - clock()));
    rule();
  }

  /// Until the verdict, a robot keeps true what it has reported: for a plan, where it stands, and for a flip,
  /// which of the proposer's obstacles it has not entered.
  void rule() {
    const std::optional<Ballot> promised = agreement_.promised();
    ruling_.reset();
    if (tick_ < rules_from_ || (promised && session_plans_)) return;
    ruling_ = ruling_for(schedule_, self_, reported_);
    if (!promised) return;
    for (const Encounter& met : schedule_.encounters(self_)) {
      if (met.other->id() == promised->proposer && met.self->reach < met.own->first) {
        ruling_->limit = std::min(ruling_->limit, met.own->first - 1);
      }
    }
  }

  const Rules& rules_;
  RobotId self_;
  bool restarted_;
  Schedule schedule_;
  Gossip gossip_;
  Agreement agreement_;
  Counters counters_;

  Tick tick_;
  Round round_;
  const Senses* senses_ = nullptr;
  TrajectoryId reported_{};
  std::optional<Ruling> ruling_;

  std::optional<Tick> rules_from_;
  Tick proposes_from_;
  bool session_plans_ = false;
  std::map<RobotId, Ballot> joined_;  ///< Each proposer's latest that this robot has promised itself to.
  std::vector<RobotId> called_;
  std::optional<Tick> called_at_;
};

}  // namespace

std::unique_ptr<RobotArbiter> local_arbiter(const Rules& rules, RobotId self, Epoch epoch) {
  return std::make_unique<LocalArbiter>(rules, self, epoch);
}

std::string kind_of_local_mail(const Message& message) {
  constexpr std::array kKinds{"progress", "inquiry", "dossier", "agreement"};
  const auto* mail = message.as<LocalMail>();
  return mail == nullptr ? "" : kKinds.at(mail->index());
}

}  // namespace fleetpact::rmtrack
