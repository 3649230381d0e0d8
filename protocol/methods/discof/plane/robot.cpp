#include "protocol/methods/discof/plane/robot.hpp"

#include "protocol/arbitration/hybrid.hpp"
#include "protocol/core/sketch.hpp"
#include "protocol/methods/discof/plane/local_arbiter.hpp"
#include "protocol/methods/discof/plane/mail.hpp"

namespace fleetpact::discof::plane {
namespace {

/// What is the same under every arbiter.
class RobotBase : public Mind {
 public:
  RobotBase(const Network& network, RobotId id, const Mission& mission) : driver_(network, id, mission) {}

  void set_mission(const Mission& mission) override { driver_.set_mission(mission); }

 protected:
  Report report_of(const Senses& senses) const {
    Report report{driver_.published(), {}};
    report.intent.forecast = {};
    for (const SensedBody& body : senses.bodies)
      report.bodies.push_back({body.id, body.pose.position, body.body->reach()});
    return report;
  }

  void tell(const Outlook& of_arbiter, Effects& effects) {
    const Outlook& outlook = driver_.cut_off() ? *driver_.cut_off() : of_arbiter;
    if (outlook != outlook_) effects.outlook = outlook_ = outlook;
  }

  void draw(const Clearance& clearance, Sketch& sketch) const {
    const Intent& mine = driver_.intent();
    std::vector<Point> held;
    for (const Passage& passage : mine.passages) held.push_back(passage.to.at);
    std::vector<Point> plan = mine.forecast.corners;
    if (!plan.empty()) plan.insert(plan.begin(), mine.head().at);
    if (held.size() > 1) sketch.draw(Figure::Kind::arrow, "passages", std::move(held));
    sketch.draw(Figure::Kind::line, "plans", std::move(plan));
    const std::optional<RobotId> ahead = mine.passages.empty() ? mine.forecast.waits_for : clearance.after;
    if (outlook_.kind != Outlook::Kind::hopeful) {
      sketch.waiting_for = "a way to open: " + outlook_.reason;
      sketch.waiting_on = outlook_.involved;
    } else if (ahead && mine.stood > 0 && !mine.is_at_rest()) {
      sketch.waiting_for = mine.passages.empty() ? "the robots in its way" : "its turn to pass";
      sketch.waiting_on = {*ahead};
    }
  }

  Driver driver_;

 private:
  Outlook outlook_;
};

/// Under the hybrid arbiter it takes the centre's passages in place of its own, and treats them no
/// differently.
class LocalRobot final : public RobotBase {
 public:
  LocalRobot(const Network& network, RobotId id, const Mission& mission, Epoch epoch)
      : RobotBase(network, id, mission), arbiter_(network, epoch, driver_) {
    if (network.setting().arbiter == ArbiterKind::hybrid) centre_.emplace(epoch, network.setting().rounds);
  }

  void sense(const Senses& senses, Effects& effects) override {
    if (centre_) centre_->open(senses.tick, effects);
    const bool is_advised = centre_ && centre_->advice() != nullptr;
    driver_.sense(senses, arbiter_.lag() + (is_advised ? centre_->link().lag() : 0));
    arbiter_.sense(senses, is_advised, effects);
    if (centre_ && centre_->wants_report()) centre_->submit(report_of(senses), effects);
    tell(arbiter_.outlook(), effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    if (centre_ && centre_->hear(round, inbox, effects) && centre_->advice() != nullptr) {
      const Ruling& ruling = *centre_->advice();
      arbiter_.take_advice(ruling.passages);
      driver_.set_forecast(ruling.forecast);
    }
    arbiter_.hear(round, inbox, effects);
  }

  void sketch(Sketch& sketch) const override { draw(arbiter_.clearance(), sketch); }

 private:
  LocalArbiter arbiter_;
  std::optional<AdviceLink<Report, Ruling>> centre_;
};

class CentralRobot final : public RobotBase {
 public:
  CentralRobot(const Network& network, RobotId id, const Mission& mission, Epoch epoch)
      : RobotBase(network, id, mission), link_(epoch, network.setting().rounds) {}

  void sense(const Senses& senses, Effects& effects) override {
    driver_.sense(senses, link_.lag());
    if (const std::optional<Turn> broken = std::exchange(clearance_.broken, std::nullopt))
      driver_.give_up_from(*broken);
    driver_.drive(clearance_, effects);
    link_.submit(senses.tick, report_of(senses), effects);
    tell(of_centre_, effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    const std::optional<Tick> before = link_.ruled_on();
    link_.hear(round, inbox, effects);
    const Ruling* ruling = link_.ruling();
    if (ruling == nullptr || link_.ruled_on() == before) return;
    driver_.extend(ruling->passages);
    driver_.set_forecast(ruling->forecast);
    clearance_ = ruling->clearance;
    of_centre_ = ruling->outlook;
    driver_.drive(clearance_, effects);
  }

  void sketch(Sketch& sketch) const override {
    draw(clearance_, sketch);
    link_.sketch(sketch);
  }

 private:
  CentralLink<Report, Ruling> link_;
  Clearance clearance_;
  Outlook of_centre_;
};

}  // namespace

std::unique_ptr<Mind> robot_mind(const Network& network, RobotId id, const Mission& mission, Epoch epoch) {
  if (network.setting().arbiter == ArbiterKind::central)
    return std::make_unique<CentralRobot>(network, id, mission, epoch);
  return std::make_unique<LocalRobot>(network, id, mission, epoch);
}

}  // namespace fleetpact::discof::plane
