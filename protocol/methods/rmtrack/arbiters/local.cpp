#include "protocol/methods/rmtrack/arbiters/local.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "protocol/core/sketch.hpp"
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
        gossip_(self, epoch, rules.setting.range),
        negotiation_(rules, self, epoch, schedule_) {}

  void submit(Tick tick, Submission own, Effects& effects) override {
    reported_ = own.track->id();
    restart_delay_.open();
    schedule_.note(Report{std::move(own.progress), PlanRecord{own.track->trajectory(), *own.task, {}}});
    schedule_.forget_silent(tick - kForgetAfter);
    gossip_.announce(schedule_[self_].report(), *own.senses, schedule_, effects);
    negotiation_.open(*own.senses);
    if (restart_delay_.is_over()) negotiation_.propose(effects);
    finish_round(Round{0}, effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    negotiation_.set_round(round);
    for (const Packet& packet : inbox) {
      if (packet.message->channel() == Channel::consensus) {
        if (restart_delay_.is_over()) negotiation_.receive(packet);
      } else {
        gossip_.hear(packet, schedule_);
      }
    }
    finish_round(round, effects);
  }

  const Ruling* ruling() const override { return ruling_ ? &*ruling_ : nullptr; }

  void sketch(Sketch& sketch) const override {
    if (!restart_delay_.is_over()) sketch.waiting_for = "news of its labels";
    negotiation_.sketch(sketch);
  }

 private:
  void finish_round(Round round, Effects& effects) {
    negotiation_.chair(effects);
    // Nothing sent in the last round is heard, so that waits for the next tick.
    if (round.value < rules_.setting.rounds) gossip_.speak(effects);
    negotiation_.speak(effects);

    ruling_.reset();
    if (!restart_delay_.is_over() || negotiation_.holds_still()) return;
    ruling_ = ruling_for(schedule_, self_, reported_);
    ruling_->limit = std::min(ruling_->limit, negotiation_.promised_limit());
  }

  const Rules& rules_;
  RobotId self_;
  RestartDelay restart_delay_;
  Schedule schedule_;
  Gossip gossip_;
  Negotiation negotiation_;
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
