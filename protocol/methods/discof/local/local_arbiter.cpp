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
      : timetable_(rules.rounds),
        pilot_(rules, self),
        negotiation_(rules, pilot_, neighbours_),
        coupler_(rules, self, epoch, pilot_, neighbours_),
        floor_(self, epoch, rules.lockstep) {}

  void submit(Tick tick, Report report, Effects& effects) override {
    const bool excused = coupler_.engaged() || floor_.due();
    tick_ = tick;
    report_ = std::move(report);
    neighbours_.open(report_.bodies);
    pilot_.observe(tick, report_, neighbours_.roll_call(), neighbours_.former(), excused);
    floor_.open(tick, report_.cell, report_.bodies);
    coupler_.open(tick, report_, effects);
    coupler_.speak(Round{0}, true, effects);
    negotiation_.open();
    proceed(Round{0}, effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    const bool steady = !floor_.moving();
    for (const Packet& packet : inbox) {
      const Mail* mail = packet.message->as<Mail>();
      if (mail == nullptr) continue;
      if (const auto* announcement = std::get_if<Announcement>(mail)) {
        if (packet.sent == tick_) negotiation_.receive(round, packet.from, *announcement);
      } else if (const auto* bulletin = std::get_if<Bulletin>(mail)) {
        if (packet.sent != tick_) continue;
        negotiation_.receive(round, packet.from, bulletin->announcement);
        negotiation_.receive(bulletin->rumours);
      } else if (const auto* letter = std::get_if<GridFloor::Mail>(mail)) {
        floor_.receive(packet.from, packet.sent, *letter);
      } else {
        coupler_.receive(round, packet, *mail, steady, effects);
      }
    }
    coupler_.speak(round, steady, effects);
    proceed(round, effects);
  }

  const Ruling* ruling() const override { return &ruling_; }

  void sketch(Sketch& sketch) const override {
    draw_robot(pilot_, neighbours_.view(), sketch);
    if (floor_.due()) sketch.waiting_for = "the owner of its next cell to answer";
    if (const Itinerary* group = coupler_.group_it_founded()) draw_group(*group, sketch);
  }

 private:
  void proceed(Round round, Effects& effects) {
    if (floor_.chosen()) {
      negotiation_.answer(round, effects);
    } else {
      negotiate(round, effects);
    }
    if (floor_.chosen()) {
      for (const GridFloor::Letter& letter : floor_.speak(round)) effects.send(letter.to, Mail{letter.mail});
      if (const std::optional<Round> due = floor_.due(); due && *due < timetable_.last) effects.wake_by(*due);
    }
    ruling_ = {floor_.step(), pilot_.outlook()};
  }

  void negotiate(Round round, Effects& effects) {
    const Intent& mine = pilot_.subject().intent;
    const bool alone = report_.bodies.empty();
    if (alone) {
      decide(pilot_.rules(), pilot_.subject(), {}, Phase::window);
    } else {
      negotiation_.speak(round, coupler_.engaged() || pilot_.live_locked(), effects);
    }
    if (alone || round >= timetable_.freeze) {
      floor_.choose(mine.path.next(), mine.ballot);
    } else if (mine.path.moves()) {
      effects.wake_by(timetable_.freeze);
    }
  }

  Timetable timetable_;
  Tick tick_;
  Report report_;
  Pilot pilot_;
  Neighbourhood neighbours_;
  Negotiation negotiation_;
  Coupler coupler_;
  GridFloor floor_;
  Ruling ruling_;
};

}  // namespace
}  // namespace local

std::unique_ptr<Arbiter<Report, Ruling>> local_arbiter(const Rules& rules, RobotId self, Epoch epoch) {
  return std::make_unique<local::LocalArbiter>(rules, self, epoch);
}

}  // namespace fleetpact::discof
