#include "protocol/methods/discof/local/local_arbiter.hpp"

#include "protocol/methods/discof/drawing.hpp"
#include "protocol/methods/discof/local/coupler.hpp"
#include "protocol/methods/discof/local/negotiation.hpp"

namespace fleetpact::discof {
namespace local {
namespace {

class LocalArbiter final : public Arbiter<Report, Ruling> {
 public:
  LocalArbiter(const Rules& rules, RobotId self, Epoch epoch)
      : schedule_(rules.rounds),
        state_(rules, self),
        negotiation_(rules, state_, neighbours_),
        coupler_(rules, self, epoch, state_, neighbours_),
        guard_(self, epoch, rules.lockstep) {}

  void submit(Tick tick, Report report, Effects& effects) override {
    const bool excused = coupler_.engaged() || guard_.due();
    tick_ = tick;
    report_ = std::move(report);
    neighbours_.open(report_.bodies);
    state_.observe(tick, report_, neighbours_.responses(), neighbours_.former(), excused);
    guard_.open(tick, report_.cell, report_.bodies);
    coupler_.open(tick, report_, effects);
    coupler_.speak(Round{0}, true, effects);
    negotiation_.open();
    proceed(Round{0}, effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    const bool steady = !guard_.moving();
    for (const Packet& packet : inbox) {
      const Mail* mail = packet.message->as<Mail>();
      if (mail == nullptr) continue;
      if (const auto* announcement = std::get_if<Announcement>(mail)) {
        if (packet.sent == tick_) negotiation_.receive(round, packet.from, *announcement);
      } else if (const auto* first = std::get_if<FirstAnnouncement>(mail)) {
        if (packet.sent != tick_) continue;
        negotiation_.receive(round, packet.from, first->announcement);
        negotiation_.receive(first->relayed);
      } else if (const auto* letter = std::get_if<GridGuard::Mail>(mail)) {
        guard_.receive(packet.from, packet.sent, *letter);
      } else {
        coupler_.receive(round, packet, *mail, steady, effects);
      }
    }
    coupler_.speak(round, steady, effects);
    proceed(round, effects);
  }

  const Ruling* ruling() const override { return &ruling_; }

  void sketch(Sketch& sketch) const override {
    draw_robot(state_, neighbours_.view(), sketch);
    if (guard_.due()) sketch.waiting_for = "the owner of its next cell to answer";
    if (const PlanExecution* group = coupler_.group_it_founded()) draw_group(*group, sketch);
  }

 private:
  void proceed(Round round, Effects& effects) {
    if (guard_.chosen()) {
      negotiation_.answer(round, effects);
    } else {
      negotiate(round, effects);
    }
    if (guard_.chosen()) {
      for (const GridGuard::Letter& letter : guard_.speak(round)) effects.send(letter.to, Mail{letter.mail});
      if (const std::optional<Round> due = guard_.due(); due && *due < schedule_.last) effects.wake_by(*due);
    }
    ruling_ = {guard_.step(), state_.outlook()};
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
  GridGuard guard_;
  Ruling ruling_;
};

}  // namespace
}  // namespace local

std::unique_ptr<Arbiter<Report, Ruling>> local_arbiter(const Rules& rules, RobotId self, Epoch epoch) {
  return std::make_unique<local::LocalArbiter>(rules, self, epoch);
}

}  // namespace fleetpact::discof
