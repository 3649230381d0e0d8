#include "protocol/methods/rmtrack/arbiters/local.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "protocol/core/sketch.hpp"
#include "protocol/methods/rmtrack/arbiters/adviser.hpp"
#include "protocol/methods/rmtrack/arbiters/gossip.hpp"
#include "protocol/methods/rmtrack/arbiters/negotiation.hpp"
#include "protocol/methods/rmtrack/control_law.hpp"

namespace fleetpact::rmtrack {
namespace {

class LocalArbiter final : public RobotArbiter {
 public:
  LocalArbiter(const Rules& rules, RobotId self, Epoch epoch)
      : rules_(rules),
        self_(self),
        restart_delay_(epoch),
        schedule_(rules.tracks),
        gossip_(self, epoch, rules.setting.range, round_trip_),
        negotiation_(rules, self, epoch, schedule_, round_trip_) {
    if (rules.setting.arbiter == ArbiterKind::hybrid) adviser_.emplace(rules, self, epoch, schedule_);
  }

  void submit(Tick tick, Submission own, Effects& effects) override {
    reported_ = own.track->id();
    restart_delay_.open();
    now_ = tick;
    if (adviser_) adviser_->open(*own.senses, round_trip_.lag(), effects);
    schedule_.note(Report{progress_of(own), PlanRecord{own.track->trajectory(), *own.task, {}}});
    schedule_.forget_silent(tick - forget_after(round_trip_.lag()));
    gossip_.announce(schedule_[self_].report(), *own.senses, schedule_, effects);
    negotiation_.open(*own.senses);
    if (adviser_) adviser_->report(effects);
    if (restart_delay_.is_over() && (!adviser_ || adviser_->is_on_its_own())) negotiation_.propose(effects);
    finish_round(Round{0}, effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    negotiation_.set_round(round);
    for (const Packet& packet : inbox) {
      if (packet.from == kArbiter) continue;
      round_trip_.note(packet, now_, round);
      if (packet.message->channel() == Channel::consensus) {
        if (restart_delay_.is_over()) negotiation_.receive(packet);
      } else {
        gossip_.hear(packet, schedule_);
      }
    }
    if (adviser_) adviser_->hear(round, inbox, negotiation_.holds_still(), effects);
    finish_round(round, effects);
  }

  const Ruling* ruling() const override { return ruling_ ? &*ruling_ : nullptr; }
  std::int64_t lag() const override { return std::max(round_trip_.lag(), adviser_ ? adviser_->lag() : 0); }

  void sketch(Sketch& sketch) const override {
    if (!restart_delay_.is_over()) sketch.waiting_for = "news of its labels";
    negotiation_.sketch(sketch);
  }

 private:
  Progress progress_of(Submission& own) const {
    own.progress.chairs = negotiation_.own_proposal();
    own.progress.advised = adviser_ && adviser_->is_followed();
    const bool is_cleared = ruling_ && ruling_->trajectory == own.track->id();
    return allowing_for_lag(std::move(own.progress), is_cleared ? own.track->to(ruling_->limit) : 0,
                            own.track->trajectory().body, rules_.setting.tick_seconds);
  }

  void finish_round(Round round, Effects& effects) {
    negotiation_.chair(effects);
    // Nothing sent in the last round is heard, so that waits for the next tick.
    if (round.value < rules_.setting.rounds) gossip_.speak(effects);
    negotiation_.speak(effects);

    ruling_.reset();
    if (!restart_delay_.is_over() || negotiation_.holds_still()) return;
    ruling_ = ruling_for(schedule_, self_, reported_);
    if (adviser_) adviser_->amend(*ruling_);
    ruling_->limit = std::min(ruling_->limit, negotiation_.promised_limit());
  }

  const Rules& rules_;
  RobotId self_;
  RestartDelay restart_delay_;
  Schedule schedule_;
  RoundTrip round_trip_{rules_.setting.rounds};
  Gossip gossip_;
  Negotiation negotiation_;
  std::optional<Adviser> adviser_;
  Tick now_;
  TrajectoryId reported_{};
  std::optional<Ruling> ruling_;
};

}  // namespace

std::unique_ptr<RobotArbiter> local_arbiter(const Rules& rules, RobotId self, Epoch epoch) {
  return std::make_unique<LocalArbiter>(rules, self, epoch);
}

std::string kind_of_local_mail(const Message& message) {
  if (message.channel() == Channel::consensus) return "agreement";
  constexpr std::array kKinds{"progress", "inquiry", "plan record"};
  const auto* mail = message.as<LocalMail>();
  return mail == nullptr ? "" : kKinds.at(mail->index());
}

}  // namespace fleetpact::rmtrack
