#include "protocol/methods/discof/local/local_arbiter.hpp"

#include "protocol/methods/discof/drawing.hpp"
#include "protocol/methods/discof/local/coupler.hpp"
#include "protocol/methods/discof/local/negotiation.hpp"

namespace fleetpact::discof {
namespace local {
namespace {

class LocalArbiter final : public Arbiter<Report, Ruling> {
 public:
  LocalArbiter(const Rules& rules, RobotId self, Epoch epoch, GridGuard& guard)
      : schedule_(rules.rounds),
        state_(rules, self),
        negotiation_(rules, state_, neighbours_),
        coupler_(rules, self, epoch, state_, neighbours_),
        guard_(guard) {}

  void submit(Tick tick, Report report, Effects& effects) override {
    const bool excused = coupler_.engaged() || was_waiting_;
    tick_ = tick;
    report_ = std::move(report);
    neighbours_.open(report_.bodies);
    state_.observe(tick, report_, neighbours_.responses(), neighbours_.former(), excused);
    coupler_.open(tick, report_, effects);
    coupler_.speak(Round{0}, true, effects);
    negotiation_.open();
    proceed(Round{0}, effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    const bool steady = !guard_.is_moving();
    guard_.receive(inbox);
    for (const Packet& packet : inbox) {
      const Mail* mail = packet.message->as<Mail>();
      if (const auto* announcement = std::get_if<Announcement>(mail)) {
        if (packet.sent == tick_) negotiation_.receive(round, packet.from, *announcement);
      } else if (const auto* first = std::get_if<FirstAnnouncement>(mail)) {
        if (packet.sent != tick_) continue;
        negotiation_.receive(round, packet.from, first->announcement);
        negotiation_.receive(first->relayed);
      } else {
        coupler_.receive(round, packet, steady, effects);
      }
    }
    coupler_.speak(round, steady, effects);
    proceed(round, effects);
  }

  const Ruling* ruling() const override { return &ruling_; }

  void sketch(Sketch& sketch) const override {
    draw_robot(state_, neighbours_.view(), sketch);
    if (guard_.is_waiting()) sketch.waiting_for = "the owner of its next cell to answer";
    if (const PlanExecution* group = coupler_.group_it_founded()) draw_group(*group, sketch);
  }

 private:
  void proceed(Round round, Effects& effects) {
    if (guard_.has_chosen()) {
      negotiation_.answer(round, effects);
    } else {
      negotiate(round, effects);
    }
    guard_.speak(round, effects);
    was_waiting_ = guard_.is_waiting();
    ruling_ = {std::nullopt, state_.outlook()};
  }

  void negotiate(Round round, Effects& effects) {
    const Intent& mine = state_.subject().intent;
    const bool alone = report_.bodies.empty();
    if (alone) {
      decide(state_.rules(), state_.subject(), {}, Phase::window);
    } else {
      negotiation_.speak(round, coupler_.engaged() || state_.live_locked(), effects);
    }
    if (alone || round >= schedule_.freeze) {
      guard_.choose(mine.path.next(), mine.ballot);
    } else if (mine.path.moves()) {
      effects.wake_by(schedule_.freeze);
    }
  }

  RoundSchedule schedule_;
  Tick tick_;
  Report report_;
  RobotState state_;
  Neighbourhood neighbours_;
  Negotiation negotiation_;
  Coupler coupler_;
  GridGuard& guard_;
  bool was_waiting_ = false;  ///< For the guard, when it last spoke.
  Ruling ruling_;
};

}  // namespace
}  // namespace local

std::unique_ptr<Arbiter<Report, Ruling>> local_arbiter(const Rules& rules, RobotId self, Epoch epoch,
                                                       GridGuard& guard) {
  return std::make_unique<local::LocalArbiter>(rules, self, epoch, guard);
}

}  // namespace fleetpact::discof
